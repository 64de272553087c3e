<?xml version='1.0' encoding='UTF-8'?>
<routes>
  <vType id="car" carFollowModel="IDM" accel="2.6" decel="4.5" tau="1.0" minGap="2.5" length="5.0" speedFactor="1" speedDev="0" />
  <vehicle id="east_north.0" type="car" depart="0.54" departLane="free" departSpeed="max">
    <route edges="east-centre centre-north" />
  </vehicle>
  <vehicle id="west_east.1" type="car" depart="6.65" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="west_east.4" type="car" depart="11.85" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="west_east.5" type="car" depart="12.69" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="east_north.3" type="car" depart="19.86" departLane="free" departSpeed="max">
    <route edges="east-centre centre-north" />
  </vehicle>
  <vehicle id="north_south.0" type="car" depart="20.11" departLane="free" departSpeed="max">
    <route edges="north-centre centre-south" />
  </vehicle>
  <vehicle id="west_east.6" type="car" depart="21.86" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="west_east.7" type="car" depart="25.79" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="west_east.8" type="car" depart="26.39" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="north_south.1" type="car" depart="35.75" departLane="free" departSpeed="max">
    <route edges="north-centre centre-south" />
  </vehicle>
  <vehicle id="west_east.9" type="car" depart="35.84" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
  <vehicle id="west_east.10" type="car" depart="38.73" departLane="free" departSpeed="max">
    <route edges="west-centre centre-east" />
  </vehicle>
</routes>