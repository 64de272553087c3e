<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-22T04:18:27.278354+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="city-run/sumo/network.net.xml"/>
        <route-files value="city-run/sumo/demand.rou.xml"/>
        <additional-files value="city-run/sumo/additional1.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="city-run/sumo/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
        <statistic-output value="city-run/sumo/statistics.xml"/>
    </output>

    <time>
        <begin value="0.0"/>
        <end value="100.0"/>
        <step-length value="0.5"/>
    </time>

    <processing>
        <step-method.ballistic value="true"/>
        <collision.action value="warn"/>
        <collision.check-junctions value="true"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="city-run/sumo/warnings.log"/>
        <duration-log.disable value="true"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="fSN.0" depart="1.50" departLane="SC_0" departPos="5.10" departSpeed="13.10" departDelay="0.24" arrival="48.50" arrivalLane="CN_0" arrivalPos="292.80" arrivalSpeed="12.49" duration="47.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.22" rerouteNo="0" devices="tripinfo_fSN.0 routing_fSN.0" vType="DEFAULT_VEHTYPE" speedFactor="0.94" vaporized=""/>
    <tripinfo id="fNS.0" depart="6.00" departLane="NC_0" departPos="5.10" departSpeed="12.77" departDelay="0.10" arrival="54.00" arrivalLane="CS_0" arrivalPos="292.80" arrivalSpeed="12.38" duration="48.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.19" rerouteNo="0" devices="tripinfo_fNS.0 routing_fNS.0" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="fEW.0" depart="0.50" departLane="EC_0" departPos="5.10" departSpeed="14.11" departDelay="0.45" arrival="71.00" arrivalLane="CW_0" arrivalPos="292.80" arrivalSpeed="13.47" duration="70.50" routeLength="594.90" waitingTime="21.50" waitingCount="1" stopTime="0.00" timeLoss="28.04" rerouteNo="0" devices="tripinfo_fEW.0 routing_fEW.0" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized=""/>
    <tripinfo id="fWE.0" depart="16.00" departLane="WC_0" departPos="5.10" departSpeed="12.22" departDelay="0.27" arrival="73.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="11.65" duration="57.50" routeLength="594.90" waitingTime="3.00" waitingCount="1" stopTime="0.00" timeLoss="8.81" rerouteNo="0" devices="tripinfo_fWE.0 routing_fWE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="fWE.1" depart="17.00" departLane="WC_0" departPos="5.10" departSpeed="9.79" departDelay="1.25" arrival="75.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="11.64" duration="58.50" routeLength="594.90" waitingTime="1.50" waitingCount="1" stopTime="0.00" timeLoss="9.63" rerouteNo="0" devices="tripinfo_fWE.1 routing_fWE.1" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="fWE.2" depart="50.50" departLane="WC_0" departPos="5.10" departSpeed="12.84" departDelay="0.24" arrival="98.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="12.64" duration="48.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.25" rerouteNo="0" devices="tripinfo_fWE.2 routing_fWE.2" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="fNS.1" depart="27.50" departLane="NC_0" departPos="5.10" departSpeed="13.68" departDelay="0.09" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="72.50" routeLength="375.27" waitingTime="39.00" waitingCount="1" stopTime="0.00" timeLoss="44.57" rerouteNo="0" devices="tripinfo_fNS.1 routing_fNS.1" vType="DEFAULT_VEHTYPE" speedFactor="0.98" vaporized=""/>
    <tripinfo id="fSN.1" depart="38.50" departLane="SC_0" departPos="5.10" departSpeed="14.08" departDelay="0.29" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="61.50" routeLength="376.36" waitingTime="29.00" waitingCount="1" stopTime="0.00" timeLoss="34.29" rerouteNo="0" devices="tripinfo_fSN.1 routing_fSN.1" vType="DEFAULT_VEHTYPE" speedFactor="1.01" vaporized=""/>
    <tripinfo id="fNS.2" depart="53.50" departLane="NC_0" departPos="5.10" departSpeed="16.62" departDelay="0.12" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="46.50" routeLength="352.07" waitingTime="17.50" waitingCount="1" stopTime="0.00" timeLoss="24.87" rerouteNo="0" devices="tripinfo_fNS.2 routing_fNS.2" vType="DEFAULT_VEHTYPE" speedFactor="1.20" vaporized=""/>
    <tripinfo id="fWE.3" depart="67.00" departLane="WC_0" departPos="5.10" departSpeed="11.95" departDelay="0.10" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="33.00" routeLength="286.70" waitingTime="7.00" waitingCount="1" stopTime="0.00" timeLoss="8.75" rerouteNo="0" devices="tripinfo_fWE.3 routing_fWE.3" vType="DEFAULT_VEHTYPE" speedFactor="0.86" vaporized="end"/>
    <tripinfo id="fSN.2" depart="81.50" departLane="SC_0" departPos="5.10" departSpeed="14.50" departDelay="0.44" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="18.50" routeLength="255.39" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.39" rerouteNo="0" devices="tripinfo_fSN.2 routing_fSN.2" vType="DEFAULT_VEHTYPE" speedFactor="1.04" vaporized="end"/>
    <tripinfo id="fWE.4" depart="84.00" departLane="WC_0" departPos="5.10" departSpeed="13.25" departDelay="0.07" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="200.14" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.40" rerouteNo="0" devices="tripinfo_fWE.4 routing_fWE.4" vType="DEFAULT_VEHTYPE" speedFactor="0.95" vaporized="end"/>
    <tripinfo id="fNS.3" depart="84.00" departLane="NC_0" departPos="5.10" departSpeed="14.24" departDelay="0.40" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="216.42" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.31" rerouteNo="0" devices="tripinfo_fNS.3 routing_fNS.3" vType="DEFAULT_VEHTYPE" speedFactor="1.03" vaporized="end"/>
    <tripinfo id="fWE.5" depart="91.50" departLane="WC_0" departPos="5.10" departSpeed="10.69" departDelay="0.36" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="8.50" routeLength="82.87" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.26" rerouteNo="0" devices="tripinfo_fWE.5 routing_fWE.5" vType="DEFAULT_VEHTYPE" speedFactor="0.77" vaporized="end"/>
    <tripinfo id="fWE.6" depart="92.50" departLane="WC_0" departPos="5.10" departSpeed="7.68" departDelay="0.16" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="7.50" routeLength="63.30" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.07" rerouteNo="0" devices="tripinfo_fWE.6 routing_fWE.6" vType="DEFAULT_VEHTYPE" speedFactor="1.17" vaporized="end"/>
</tripinfos>
