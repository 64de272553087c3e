<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:11.696866+00:00 by Eclipse SUMO libsumo 1.28.0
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

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798144751.70" clockEnd="1798144760.57" clockDuration="8.88" traciDuration="0.00" realTimeFactor="0.68" vehicleUpdatesPerSecond="0.00" personUpdatesPerSecond="0.00" begin="0.00" end="6.00" duration="6.00"/>
    <vehicles loaded="6" inserted="5" running="5" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="0"/>
    <persons loaded="0" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
    <vehicleTripStatistics count="5" routeLength="17.73" speed="3.72" duration="3.88" waitingTime="0.26" timeLoss="1.64" departDelay="0.06" departDelayWaiting="0.04" totalTravelTime="19.40" totalDepartDelay="0.32"/>
    <pedestrianStatistics number="0" routeLength="0.00" duration="0.00" timeLoss="0.00"/>
    <rideStatistics number="0"/>
    <transportStatistics number="0"/>
</statistics>
