<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:05.637884+00:00 by Eclipse SUMO libsumo 1.28.0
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

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798144745.64" clockEnd="1798144746.24" clockDuration="0.60" traciDuration="0.00" realTimeFactor="66.45" vehicleUpdatesPerSecond="0.00" personUpdatesPerSecond="0.00" begin="0.00" end="40.00" duration="40.00"/>
    <vehicles loaded="10" inserted="10" running="7" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="0"/>
    <persons loaded="10" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
    <vehicleTripStatistics count="9" routeLength="268.95" speed="12.61" duration="21.39" waitingTime="0.00" timeLoss="1.48" departDelay="0.00" departDelayWaiting="0.00" totalTravelTime="192.50" totalDepartDelay="0.00"/>
    <bikeTripStatistics count="1" routeLength="190.10" speed="4.75" duration="40.00" waitingTime="2.00" timeLoss="3.88" departDelay="0.00" totalTravelTime="40.00"/>
    <pedestrianStatistics number="4" routeLength="2.68" duration="-15.00" timeLoss="0.00"/>
    <rideStatistics number="0"/>
    <transportStatistics number="0"/>
</statistics>
