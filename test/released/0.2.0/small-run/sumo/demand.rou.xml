<?xml version='1.0' encoding='UTF-8'?>
<routes>
  <vType id="car" carFollowModel="IDM" accel="2.6" decel="4.5" tau="1.0" minGap="2.5" length="5.0" speedFactor="1" speedDev="0" />
  <vehicle id="north_west.0" type="car" depart="0.17" departLane="free" departSpeed="max">
    <route edges="north-A A-west" />
  </vehicle>
  <vehicle id="north_east.0" type="car" depart="3.69" departLane="free" departSpeed="max">
    <route edges="north-A A-B B-east" />
  </vehicle>
  <vehicle id="west_south.0" type="car" depart="4.5" departLane="free" departSpeed="max">
    <route edges="west-A A-B B-south" />
  </vehicle>
  <vehicle id="west_south.1" type="car" depart="6.24" departLane="free" departSpeed="max">
    <route edges="west-A A-B B-south" />
  </vehicle>
  <vehicle id="west_south.2" type="car" depart="8.42" departLane="free" departSpeed="max">
    <route edges="west-A A-B B-south" />
  </vehicle>
  <vehicle id="east_west.0" type="car" depart="8.94" departLane="free" departSpeed="max">
    <route edges="east-B B-A A-west" />
  </vehicle>
  <vehicle id="east_south.0" type="car" depart="10.59" departLane="free" departSpeed="max">
    <route edges="east-B B-south" />
  </vehicle>
  <vehicle id="west_east.0" type="car" depart="11.65" departLane="free" departSpeed="max">
    <route edges="west-A A-B B-east" />
  </vehicle>
  <vehicle id="east_west.1" type="car" depart="12.65" departLane="free" departSpeed="max">
    <route edges="east-B B-A A-west" />
  </vehicle>
  <vehicle id="west_south.3" type="car" depart="13.31" departLane="free" departSpeed="max">
    <route edges="west-A A-B B-south" />
  </vehicle>
  <vehicle id="east_south.1" type="car" depart="15.28" departLane="free" departSpeed="max">
    <route edges="east-B B-south" />
  </vehicle>
</routes>