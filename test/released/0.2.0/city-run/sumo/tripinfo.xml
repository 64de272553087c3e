<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T20:39:03.246528+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="city-run/sumo/network.net.xml"/>
        <route-files value="city-run/sumo/demand.rou.xml"/>
        <additional-files value="city-run/sumo/additional1.add.xml,city-run/sumo/hier_edges.add.xml"/>
    </input>

    <output>
        <emission-output value="city-run/sumo/output.emissions.out.xml"/>
        <fcd-output value="city-run/sumo/output.fcd.out.xml"/>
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
    <tripinfo id="fSN.0" depart="1.50" departLane="SC_0" departPos="5.10" departSpeed="13.10" departDelay="0.24" arrival="48.50" arrivalLane="CN_0" arrivalPos="292.80" arrivalSpeed="12.49" duration="47.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.22" rerouteNo="0" devices="tripinfo_fSN.0 routing_fSN.0 emissions_fSN.0 fcd_fSN.0" vType="DEFAULT_VEHTYPE" speedFactor="0.94" vaporized="">
        <emissions CO_abs="486.18" CO2_abs="88020.69" HC_abs="3.26" PMx_abs="11.68" NOx_abs="31.69" fuel_abs="28535.32" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fNS.0" depart="6.00" departLane="NC_0" departPos="5.10" departSpeed="12.77" departDelay="0.10" arrival="54.00" arrivalLane="CS_0" arrivalPos="292.80" arrivalSpeed="12.38" duration="48.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.19" rerouteNo="0" devices="tripinfo_fNS.0 routing_fNS.0 emissions_fNS.0 fcd_fNS.0" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized="">
        <emissions CO_abs="481.42" CO2_abs="88948.09" HC_abs="3.23" PMx_abs="11.42" NOx_abs="31.86" fuel_abs="28835.96" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fEW.0" depart="0.50" departLane="EC_0" departPos="5.10" departSpeed="14.11" departDelay="0.45" arrival="71.00" arrivalLane="CW_0" arrivalPos="292.80" arrivalSpeed="13.47" duration="70.50" routeLength="594.90" waitingTime="21.50" waitingCount="1" stopTime="0.00" timeLoss="28.04" rerouteNo="0" devices="tripinfo_fEW.0 routing_fEW.0 emissions_fEW.0 fcd_fEW.0" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized="">
        <emissions CO_abs="676.67" CO2_abs="150199.80" HC_abs="4.53" PMx_abs="12.92" NOx_abs="53.67" fuel_abs="48693.00" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.0" depart="16.00" departLane="WC_0" departPos="5.10" departSpeed="12.22" departDelay="0.27" arrival="73.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="11.65" duration="57.50" routeLength="594.90" waitingTime="3.00" waitingCount="1" stopTime="0.00" timeLoss="8.81" rerouteNo="0" devices="tripinfo_fWE.0 routing_fWE.0 emissions_fWE.0 fcd_fWE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized="">
        <emissions CO_abs="511.24" CO2_abs="115290.75" HC_abs="3.42" PMx_abs="11.65" NOx_abs="39.51" fuel_abs="37375.80" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.1" depart="17.00" departLane="WC_0" departPos="5.10" departSpeed="9.79" departDelay="1.25" arrival="75.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="11.64" duration="58.50" routeLength="594.90" waitingTime="1.50" waitingCount="1" stopTime="0.00" timeLoss="9.63" rerouteNo="0" devices="tripinfo_fWE.1 routing_fWE.1 emissions_fWE.1 fcd_fWE.1" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized="">
        <emissions CO_abs="493.44" CO2_abs="119640.52" HC_abs="3.30" PMx_abs="12.82" NOx_abs="41.15" fuel_abs="38786.00" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.2" depart="50.50" departLane="WC_0" departPos="5.10" departSpeed="12.84" departDelay="0.24" arrival="98.50" arrivalLane="CE_0" arrivalPos="292.80" arrivalSpeed="12.64" duration="48.00" routeLength="594.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.25" rerouteNo="0" devices="tripinfo_fWE.2 routing_fWE.2 emissions_fWE.2 fcd_fWE.2" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized="">
        <emissions CO_abs="469.40" CO2_abs="90886.21" HC_abs="3.16" PMx_abs="12.29" NOx_abs="32.70" fuel_abs="29464.32" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fNS.1" depart="27.50" departLane="NC_0" departPos="5.10" departSpeed="13.68" departDelay="0.09" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="72.50" routeLength="375.27" waitingTime="39.00" waitingCount="1" stopTime="0.00" timeLoss="44.57" rerouteNo="0" devices="tripinfo_fNS.1 routing_fNS.1 emissions_fNS.1 fcd_fNS.1" vType="DEFAULT_VEHTYPE" speedFactor="0.98" vaporized="">
        <emissions CO_abs="440.64" CO2_abs="140575.11" HC_abs="2.94" PMx_abs="7.78" NOx_abs="51.32" fuel_abs="45572.94" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fSN.1" depart="38.50" departLane="SC_0" departPos="5.10" departSpeed="14.08" departDelay="0.29" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="61.50" routeLength="376.36" waitingTime="29.00" waitingCount="1" stopTime="0.00" timeLoss="34.29" rerouteNo="0" devices="tripinfo_fSN.1 routing_fSN.1 emissions_fSN.1 fcd_fSN.1" vType="DEFAULT_VEHTYPE" speedFactor="1.01" vaporized="">
        <emissions CO_abs="434.28" CO2_abs="124707.36" HC_abs="2.90" PMx_abs="8.33" NOx_abs="45.02" fuel_abs="40428.72" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fNS.2" depart="53.50" departLane="NC_0" departPos="5.10" departSpeed="16.62" departDelay="0.12" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="46.50" routeLength="352.07" waitingTime="17.50" waitingCount="1" stopTime="0.00" timeLoss="24.87" rerouteNo="0" devices="tripinfo_fNS.2 routing_fNS.2 emissions_fNS.2 fcd_fNS.2" vType="DEFAULT_VEHTYPE" speedFactor="1.20" vaporized="">
        <emissions CO_abs="472.41" CO2_abs="100521.93" HC_abs="3.16" PMx_abs="7.13" NOx_abs="35.92" fuel_abs="32587.92" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.3" depart="67.00" departLane="WC_0" departPos="5.10" departSpeed="11.95" departDelay="0.10" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="33.00" routeLength="286.70" waitingTime="7.00" waitingCount="1" stopTime="0.00" timeLoss="8.75" rerouteNo="0" devices="tripinfo_fWE.3 routing_fWE.3 emissions_fWE.3 fcd_fWE.3" vType="DEFAULT_VEHTYPE" speedFactor="0.86" vaporized="end">
        <emissions CO_abs="172.91" CO2_abs="50120.59" HC_abs="1.16" PMx_abs="5.46" NOx_abs="18.71" fuel_abs="16248.63" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fSN.2" depart="81.50" departLane="SC_0" departPos="5.10" departSpeed="14.50" departDelay="0.44" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="18.50" routeLength="255.39" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.39" rerouteNo="0" devices="tripinfo_fSN.2 routing_fSN.2 emissions_fSN.2 fcd_fSN.2" vType="DEFAULT_VEHTYPE" speedFactor="1.04" vaporized="end">
        <emissions CO_abs="244.75" CO2_abs="36521.70" HC_abs="1.65" PMx_abs="5.01" NOx_abs="13.33" fuel_abs="11839.90" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.4" depart="84.00" departLane="WC_0" departPos="5.10" departSpeed="13.25" departDelay="0.07" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="200.14" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.40" rerouteNo="0" devices="tripinfo_fWE.4 routing_fWE.4 emissions_fWE.4 fcd_fWE.4" vType="DEFAULT_VEHTYPE" speedFactor="0.95" vaporized="end">
        <emissions CO_abs="149.41" CO2_abs="29851.29" HC_abs="1.01" PMx_abs="4.38" NOx_abs="10.82" fuel_abs="9677.48" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fNS.3" depart="84.00" departLane="NC_0" departPos="5.10" departSpeed="14.24" departDelay="0.40" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="216.42" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.31" rerouteNo="0" devices="tripinfo_fNS.3 routing_fNS.3 emissions_fNS.3 fcd_fNS.3" vType="DEFAULT_VEHTYPE" speedFactor="1.03" vaporized="end">
        <emissions CO_abs="164.84" CO2_abs="29177.23" HC_abs="1.12" PMx_abs="4.58" NOx_abs="10.67" fuel_abs="9458.95" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.5" depart="91.50" departLane="WC_0" departPos="5.10" departSpeed="10.69" departDelay="0.36" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="8.50" routeLength="82.87" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.26" rerouteNo="0" devices="tripinfo_fWE.5 routing_fWE.5 emissions_fWE.5 fcd_fWE.5" vType="DEFAULT_VEHTYPE" speedFactor="0.77" vaporized="end">
        <emissions CO_abs="50.71" CO2_abs="13173.97" HC_abs="0.34" PMx_abs="1.52" NOx_abs="4.62" fuel_abs="4270.86" electricity_abs="0.00"/>
    </tripinfo>
    <tripinfo id="fWE.6" depart="92.50" departLane="WC_0" departPos="5.10" departSpeed="7.68" departDelay="0.16" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="7.50" routeLength="63.30" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.07" rerouteNo="0" devices="tripinfo_fWE.6 routing_fWE.6 emissions_fWE.6 fcd_fWE.6" vType="DEFAULT_VEHTYPE" speedFactor="1.17" vaporized="end">
        <emissions CO_abs="60.58" CO2_abs="17118.92" HC_abs="0.40" PMx_abs="1.62" NOx_abs="5.78" fuel_abs="5549.75" electricity_abs="0.00"/>
    </tripinfo>
</tripinfos>
