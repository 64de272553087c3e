<?xml version='1.0' encoding='UTF-8'?>
<routes>
  <vType id="car" carFollowModel="IDM" accel="2.6" decel="4.5" tau="1.0" minGap="2.5" length="5.0" speedFactor="1" speedDev="0" />
  <vehicle id="east_s2.0" type="car" depart="1.07" departLane="free" departSpeed="max">
    <route edges="east-B B-s4 s4-s3 s3-s2" />
  </vehicle>
  <vehicle id="east_s2.1" type="car" depart="3.99" departLane="free" departSpeed="max">
    <route edges="east-B B-s4 s4-s3 s3-s2" />
  </vehicle>
  <vehicle id="east_s2.2" type="car" depart="5.26" departLane="free" departSpeed="max">
    <route edges="east-B B-s4 s4-s3 s3-s2" />
  </vehicle>
  <vehicle id="east_west.0" type="car" depart="5.96" departLane="free" departSpeed="max">
    <route edges="east-B B-A A-west" />
  </vehicle>
</routes>