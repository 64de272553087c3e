<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:38:58.829915+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="town-run/sumo/network.net.xml"/>
        <route-files value="town-run/sumo/demand.rou.xml"/>
        <additional-files value="town-run/sumo/incidents-58ab6c2837ff.add.xml,town-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="town-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="town-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="7240.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="town-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<statistics xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/statistic_file.xsd">
    <performance clockBegin="1798144738.83" clockEnd="1798144738.90" clockDuration="0.07" traciDuration="0.00" realTimeFactor="1169.12" vehicleUpdatesPerSecond="0.00" personUpdatesPerSecond="0.00" begin="0.00" end="79.50" duration="79.50"/>
    <vehicles loaded="12" inserted="12" running="0" waiting="0"/>
    <teleports total="0" jam="0" yield="0" wrongLane="0"/>
    <safety collisions="0" emergencyStops="0" emergencyBraking="2"/>
    <persons loaded="0" running="0" jammed="0"/>
    <personTeleports total="0" abortWait="0" wrongDest="0"/>
    <vehicleTripStatistics count="12" routeLength="293.47" speed="8.64" duration="35.08" waitingTime="6.25" timeLoss="12.36" departDelay="0.24" departDelayWaiting="0.00" totalTravelTime="421.00" totalDepartDelay="2.94"/>
    <pedestrianStatistics number="0" routeLength="0.00" duration="0.00" timeLoss="0.00"/>
    <rideStatistics number="0"/>
    <transportStatistics number="0"/>
</statistics>
