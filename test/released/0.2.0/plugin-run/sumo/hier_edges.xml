<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:01.085540+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="plugin-run/sumo/network.net.xml"/>
        <route-files value="plugin-run/sumo/demand.rou.xml"/>
        <additional-files value="plugin-run/sumo/incidents-58ab6c2837ff.add.xml,plugin-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="plugin-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="plugin-run/sumo/statistics.xml"/>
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
        <error-log value="plugin-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<meandata xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/meandata_file.xsd">
    <interval begin="0.00" end="60.00" id="hier_edges">
        <edge id="centre-east" sampledSeconds="24.84" timeLoss="4.79" departed="0" entered="6"/>
        <edge id="centre-north" sampledSeconds="11.62" timeLoss="1.21" departed="0" entered="1"/>
        <edge id="east-centre" sampledSeconds="59.14" timeLoss="41.17" departed="2" entered="0"/>
        <edge id="north-centre" sampledSeconds="62.50" timeLoss="43.79" departed="2" entered="0"/>
        <edge id="west-centre" sampledSeconds="261.19" timeLoss="189.84" departed="8" entered="0"/>
    </interval>
    <interval begin="60.00" end="93.50" id="hier_edges">
        <edge id="centre-east" sampledSeconds="58.93" timeLoss="5.51" departed="0" entered="2"/>
        <edge id="centre-north" sampledSeconds="11.62" timeLoss="1.21" departed="0" entered="1"/>
        <edge id="centre-south" sampledSeconds="22.18" timeLoss="1.36" departed="0" entered="2"/>
        <edge id="east-centre" sampledSeconds="21.15" timeLoss="20.28" departed="0" entered="0"/>
        <edge id="north-centre" sampledSeconds="14.51" timeLoss="13.14" departed="0" entered="0"/>
    </interval>
</meandata>
