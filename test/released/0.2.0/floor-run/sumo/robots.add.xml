<?xml version='1.0' encoding='UTF-8'?>
<additional>
  <vType id="robot_robot1" length="5.0" width="1.7999999999999998" maxSpeed="10.0" carFollowModel="IDM" accel="2.6" decel="4.5" tau="1.0" minGap="2.5" speedFactor="1" speedDev="0" color="magenta" />
  <vType id="robot_robot2" length="5.0" width="1.7999999999999998" maxSpeed="10.0" carFollowModel="IDM" accel="2.6" decel="4.5" tau="1.0" minGap="2.5" speedFactor="1" speedDev="0" color="magenta" />
</additional>