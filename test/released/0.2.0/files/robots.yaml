# Two stand-in robots on a floor of 6 m by 6 m, whose corner is the origin of their poses.
format: 1
scale: 25
frame: {x: 3.0, y: 3.0, yaw: 0.0}
models:
  odometry_car: {pose_type: odometry, command_type: twist}
  tracked_car: {pose_type: pose_stamped, command_type: twist_stamped, pose_offset: 0.055}
robots:
  - name: robot1  # the outer ring, clockwise
    model: odometry_car
    route: [A, n1, n2, n3, n4, B, s4, s3, s2, s1]
    stand_in: {start: 0.5}
  - name: robot2  # the outer ring, counter-clockwise
    model: tracked_car
    route: [A, s1, s2, s3, s4, B, n4, n3, n2, n1]
    stand_in: {start: 0.5}
