<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS settings for hier's processes. FASTRTPS_DEFAULT_PROFILES_FILE replaces this file. -->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <!-- ROS's LOCALHOST range calls no other computer, but would answer one that calls. -->
  <participant profile_name="hier_participant" is_default_profile="true">
    <rtps>
      <builtin>
        <discovery_config>
          <ignoreParticipantFlags>${HIER_DDS_FILTER}</ignoreParticipantFlags>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
  <!-- A lost message is sent again after a heartbeat. The default of 3 s would stall each step
       that waits for one. -->
  <data_writer profile_name="hier_writer" is_default_profile="true">
    <times>
      <initialHeartbeatDelay><sec>0</sec><nanosec>1000000</nanosec></initialHeartbeatDelay>
      <heartbeatPeriod><sec>0</sec><nanosec>200000000</nanosec></heartbeatPeriod>
      <nackResponseDelay><sec>0</sec><nanosec>0</nanosec></nackResponseDelay>
    </times>
  </data_writer>
  <data_reader profile_name="hier_reader" is_default_profile="true">
    <times>
      <initialAcknackDelay><sec>0</sec><nanosec>1000000</nanosec></initialAcknackDelay>
      <heartbeatResponseDelay><sec>0</sec><nanosec>0</nanosec></heartbeatResponseDelay>
    </times>
  </data_reader>
</profiles>
