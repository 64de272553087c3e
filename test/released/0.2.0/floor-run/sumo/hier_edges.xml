<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:11.698321+00:00 by Eclipse SUMO libsumo 1.28.0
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

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="6.00" id="hier_edges">
        <edge id="A-n1" sampledSeconds="6.00" timeLoss="2.49" departed="1" entered="0"/>
        <edge id="A-s1" sampledSeconds="6.00" timeLoss="2.21" departed="1" entered="0"/>
        <edge id="east-B" sampledSeconds="7.10" timeLoss="3.49" departed="3" entered="0"/>
        <edge id="s1-s2" sampledSeconds="0.10" timeLoss="0.02" departed="0" entered="1"/>
    </interval>
</meandata>
