<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:05.637513+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="modes-run/sumo/network.net.xml"/>
        <route-files value="modes-run/sumo/demand.rou.xml"/>
        <additional-files value="modes-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="modes-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="modes-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="40.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="modes-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="bus.0" depart="0.00" departLane="bottom0A0_1" departPos="12.10" departSpeed="13.89" departDelay="0.00" arrival="28.50" arrivalLane="A0top0_1" arrivalPos="192.80" arrivalSpeed="13.66" duration="28.50" routeLength="387.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.28" rerouteNo="0" devices="tripinfo_bus.0 routing_bus.0" vType="bus" speedFactor="1.00" vaporized=""/>
    <tripinfo id="car.0" depart="0.00" departLane="left0A0_1" departPos="5.10" departSpeed="13.89" departDelay="0.00" arrival="30.50" arrivalLane="A0right0_1" arrivalPos="192.80" arrivalSpeed="14.33" duration="30.50" routeLength="394.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.11" rerouteNo="0" devices="tripinfo_car.0 routing_car.0" vType="DEFAULT_VEHTYPE" speedFactor="1.04" vaporized=""/>
    <tripinfo id="car.1" depart="5.00" departLane="left0A0_1" departPos="5.10" departSpeed="11.66" departDelay="0.00" arrival="33.50" arrivalLane="A0right0_1" arrivalPos="192.80" arrivalSpeed="13.84" duration="28.50" routeLength="394.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.66" rerouteNo="0" devices="tripinfo_car.1 routing_car.1" vType="DEFAULT_VEHTYPE" speedFactor="1.03" vaporized=""/>
    <tripinfo id="bike.0" depart="0.00" departLane="top0A0_1" departPos="1.70" departSpeed="5.30" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="40.00" routeLength="190.10" waitingTime="2.00" waitingCount="1" stopTime="0.00" timeLoss="3.88" rerouteNo="0" devices="tripinfo_bike.0 routing_bike.0" vType="bike" speedFactor="0.95" vaporized="end"/>
    <tripinfo id="car.2" depart="10.00" departLane="left0A0_1" departPos="5.10" departSpeed="10.69" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="30.00" routeLength="312.54" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.27" rerouteNo="0" devices="tripinfo_car.2 routing_car.2" vType="DEFAULT_VEHTYPE" speedFactor="0.77" vaporized=""/>
    <tripinfo id="car.3" depart="15.00" departLane="left0A0_1" departPos="5.10" departSpeed="12.34" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="25.00" routeLength="292.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="6.49" rerouteNo="0" devices="tripinfo_car.3 routing_car.3" vType="DEFAULT_VEHTYPE" speedFactor="1.17" vaporized=""/>
    <tripinfo id="car.4" depart="20.00" departLane="left0A0_1" departPos="5.10" departSpeed="12.29" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="20.00" routeLength="246.61" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.50" rerouteNo="0" devices="tripinfo_car.4 routing_car.4" vType="DEFAULT_VEHTYPE" speedFactor="0.93" vaporized=""/>
    <tripinfo id="car.5" depart="25.00" departLane="left0A0_1" departPos="5.10" departSpeed="11.99" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="15.00" routeLength="200.12" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.24" rerouteNo="0" devices="tripinfo_car.5 routing_car.5" vType="DEFAULT_VEHTYPE" speedFactor="1.09" vaporized="end"/>
    <tripinfo id="car.6" depart="30.00" departLane="left0A0_1" departPos="5.10" departSpeed="13.19" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="10.00" routeLength="128.20" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.00" rerouteNo="0" devices="tripinfo_car.6 routing_car.6" vType="DEFAULT_VEHTYPE" speedFactor="0.97" vaporized="end"/>
    <tripinfo id="car.7" depart="35.00" departLane="left0A0_1" departPos="5.10" departSpeed="13.70" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="5.00" routeLength="62.46" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.73" rerouteNo="0" devices="tripinfo_car.7 routing_car.7" vType="DEFAULT_VEHTYPE" speedFactor="1.19" vaporized="end"/>
    <personinfo id="walk.0" depart="0.00" type="DEFAULT_PEDTYPE" speedFactor="1.02" duration="-1" waitingTime="26.00" timeLoss="0.00" traveltime="-1">
        <walk depart="0.00" departPos="180.00" arrival="-1" arrivalPos="-1" duration="40.00" routeLength="-1" timeLoss="0.00" maxSpeed="1.41" waitingTime="26.00"/>
    </personinfo>
    <personinfo id="walk.1" depart="10.00" type="DEFAULT_PEDTYPE" speedFactor="0.94" duration="-1" waitingTime="14.50" timeLoss="0.00" traveltime="-1">
        <walk depart="10.00" departPos="180.00" arrival="-1" arrivalPos="-1" duration="30.00" routeLength="-1" timeLoss="0.00" maxSpeed="1.31" waitingTime="14.50"/>
    </personinfo>
    <personinfo id="walk.2" depart="20.00" type="DEFAULT_PEDTYPE" speedFactor="0.92" duration="-1" waitingTime="4.50" timeLoss="0.00" traveltime="-1">
        <walk depart="20.00" departPos="180.00" arrival="-1" arrivalPos="-1" duration="20.00" routeLength="-1" timeLoss="0.00" maxSpeed="1.28" waitingTime="4.50"/>
    </personinfo>
    <personinfo id="walk.3" depart="30.00" type="DEFAULT_PEDTYPE" speedFactor="0.88" duration="-1" waitingTime="0.00" timeLoss="0.00" traveltime="-1">
        <walk depart="30.00" departPos="180.00" arrival="-1" arrivalPos="-1" duration="10.00" routeLength="-1" timeLoss="0.00" maxSpeed="1.22" waitingTime="0.00"/>
    </personinfo>
    <personinfo id="walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.88" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="walk.5" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.98" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="walk.6" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="walk.7" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.92" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="walk.8" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.20" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="walk.9" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.86" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
</tripinfos>
