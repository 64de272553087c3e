# The robot of robot_driver.py, on the built-in layout.
format: 1
scale: 25
frame: {x: 3.0, y: 3.0, yaw: 0.0}
frame_id: map
models:
  two_wheels: {drive: differential, length: 0.12, width: 0.1, nose: 0.06, motor_lag: 0}
robots:
  - name: robot1
    model: two_wheels
    route: [A, B, n4, n3, n2, n1]
