<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS settings for hier's processes. FASTRTPS_DEFAULT_PROFILES_FILE replaces this file. -->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <!-- All CAVs answer at once. The default queue of 512 messages overflows on a large network,
       and the step then waits for a heartbeat. Of two such transports, the first is used. -->
  <transport_descriptors>
    <transport_descriptor>
      <transport_id>hier_shared_memory</transport_id>
      <type>SHM</type>
      <segment_size>2097152</segment_size>
      <port_queue_capacity>8192</port_queue_capacity>
    </transport_descriptor>
  </transport_descriptors>
  <!-- ROS's LOCALHOST range calls no other computer, but would answer one that calls. -->
  <participant profile_name="hier_participant" is_default_profile="true">
    <rtps>
      <userTransports><transport_id>hier_shared_memory</transport_id></userTransports>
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
    <!-- A heartbeat with each message mends a lossy link sooner, but has each acknowledged. -->
    <qos><disable_heartbeat_piggyback>${HIER_DDS_LOCAL}</disable_heartbeat_piggyback></qos>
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
