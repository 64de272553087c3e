<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:11.696532+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/tmp/lab/study/floor-run/sumo/network.net.xml"/>
        <route-files value="/tmp/lab/study/floor-run/sumo/demand.rou.xml"/>
        <additional-files value="/tmp/lab/study/floor-run/sumo/robots.add.xml,/tmp/lab/study/floor-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/tmp/lab/study/floor-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="/tmp/lab/study/floor-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="7206.0"/>
        <step-length value="0.1"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
        <time-to-teleport value="-1"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/tmp/lab/study/floor-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="east_s2.0" depart="1.10" departLane="east-B_0" departPos="5.10" departSpeed="8.33" departDelay="0.03" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="4.90" routeLength="21.09" waitingTime="0.40" waitingCount="1" stopTime="0.00" timeLoss="2.32" rerouteNo="0" devices="tripinfo_east_s2.0" vType="car" speedFactor="1.00" vaporized="end"/>
    <tripinfo id="robot1" depart="0.00" departLane="A-n1_0" departPos="15.03" departSpeed="0.00" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="6.00" routeLength="27.69" waitingTime="0.30" waitingCount="2" stopTime="0.00" timeLoss="2.49" rerouteNo="0" devices="tripinfo_robot1" vType="robot_robot1" speedFactor="1.00" vaporized="end"/>
    <tripinfo id="robot2" depart="0.00" departLane="A-s1_0" departPos="15.02" departSpeed="0.00" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="6.00" routeLength="30.92" waitingTime="0.40" waitingCount="2" stopTime="0.00" timeLoss="2.17" rerouteNo="0" devices="tripinfo_robot2" vType="robot_robot2" speedFactor="1.00" vaporized="end"/>
    <tripinfo id="east_s2.1" depart="4.00" departLane="east-B_0" departPos="5.10" departSpeed="7.01" departDelay="0.01" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="2.00" routeLength="8.92" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.86" rerouteNo="0" devices="tripinfo_east_s2.1" vType="car" speedFactor="1.00" vaporized="end"/>
    <tripinfo id="east_s2.2" depart="5.50" departLane="east-B_0" departPos="5.10" departSpeed="0.00" departDelay="0.24" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="0.50" routeLength="0.04" waitingTime="0.20" waitingCount="1" stopTime="0.00" timeLoss="0.39" rerouteNo="0" devices="tripinfo_east_s2.2" vType="car" speedFactor="1.00" vaporized="end"/>
    <tripinfo id="east_west.0" depart="-1" departLane="" departPos="-1.00" departSpeed="-1.00" departDelay="0.04" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="0.00" routeLength="0.00" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.00" rerouteNo="0" devices="tripinfo_east_west.0" vType="car" speedFactor="1.00" vaporized="end"/>
</tripinfos>
