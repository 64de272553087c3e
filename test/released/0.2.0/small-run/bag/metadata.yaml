rosbag2_bagfile_information:
  compression_format: ''
  compression_mode: ''
  custom_data: null
  duration:
    nanoseconds: 83000000000
  files:
  - duration:
      nanoseconds: 83000000000
    message_count: 1327
    path: bag.mcap
    starting_time:
      nanoseconds_since_epoch: 0
  message_count: 1327
  relative_file_paths:
  - bag.mcap
  ros_distro: rosbags
  starting_time:
    nanoseconds_since_epoch: 0
  storage_identifier: mcap
  topics_with_message_count:
  - message_count: 1
    topic_metadata:
      name: /hier/run/info
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/RunInfo
      type_description_hash: 
        RIHS01_d28a157ab0a9e7950e1ddd17e3fc99aa799ecc191b1fbe4b15a6aa58381d7d59
  - message_count: 143
    topic_metadata:
      name: /clock
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: rosgraph_msgs/msg/Clock
      type_description_hash: 
        RIHS01_692f7a66e93a3c83e71765d033b60349ba68023a8c689a79e48078bcb5c58564
  - message_count: 83
    topic_metadata:
      name: /hier/junction/junction_A/zone
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/ZoneObservation
      type_description_hash: 
        RIHS01_0fcb7462cb311e91144909ed57289f6a3958d64c5a302bd3e933237a88c3da6c
  - message_count: 83
    topic_metadata:
      name: /hier/junction/junction_B/zone
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/ZoneObservation
      type_description_hash: 
        RIHS01_0fcb7462cb311e91144909ed57289f6a3958d64c5a302bd3e933237a88c3da6c
  - message_count: 83
    topic_metadata:
      name: /hier/traffic
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/TrafficState
      type_description_hash: 
        RIHS01_eaef7145746de946403ee2d0207283a0a0b2b5b00edde9a79d03cb7262258ab5
  - message_count: 42
    topic_metadata:
      name: /hier/junction/junction_A/outflow
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/Outflow
      type_description_hash: 
        RIHS01_0774654294e90505783e0c115a97bd5c78dd577b6aaed4e2c29c982c92d68681
  - message_count: 83
    topic_metadata:
      name: /hier/junction/junction_A/plan
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/SignalPlan
      type_description_hash: 
        RIHS01_ce0b3fc9570715c65c2f4bd67630fe5a81049de4df08b6bda4b36a970f9e3831
  - message_count: 42
    topic_metadata:
      name: /hier/junction/junction_B/outflow
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/Outflow
      type_description_hash: 
        RIHS01_0774654294e90505783e0c115a97bd5c78dd577b6aaed4e2c29c982c92d68681
  - message_count: 83
    topic_metadata:
      name: /hier/junction/junction_B/plan
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/SignalPlan
      type_description_hash: 
        RIHS01_ce0b3fc9570715c65c2f4bd67630fe5a81049de4df08b6bda4b36a970f9e3831
  - message_count: 1
    topic_metadata:
      name: /diagnostics
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: diagnostic_msgs/msg/DiagnosticArray
      type_description_hash: 
        RIHS01_5a8a36efb05fb25070fa0fb3810290c0e6cd4862b54a8fb975a1ee8dc55a333e
  - message_count: 19
    topic_metadata:
      name: /hier/routing/request
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/RouteRequest
      type_description_hash: 
        RIHS01_b14ac3121ae76193f387e1c925fe57cbc76097820f56310269974324b7e159e0
  - message_count: 19
    topic_metadata:
      name: /hier/routing/advice
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/RouteAdvice
      type_description_hash: 
        RIHS01_3d77a8c80b3b43d7fca148f81b8b16d9d17d9e4c31df72dda72364f65300bd3d
  - message_count: 124
    topic_metadata:
      name: /hier/fleet/host_0/observation
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/FleetObservation
      type_description_hash: 
        RIHS01_ab9668c61222e5a473d824815aaeb06674eb22ea4d2632763d42edf9e9c0ba47
  - message_count: 520
    topic_metadata:
      name: /hier/cav/command
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/CavCommand
      type_description_hash: 
        RIHS01_ea13ec5c2c86d57f7f26035d359f617e7709ddb41382b332433ad3e8d225f8bd
  - message_count: 1
    topic_metadata:
      name: /hier/run/summary
      offered_qos_profiles:
      - avoid_ros_namespace_conventions: false
        deadline:
          nsec: 0
          sec: 0
        depth: 1000
        durability: transient_local
        history: keep_last
        lifespan:
          nsec: 0
          sec: 0
        liveliness: automatic
        liveliness_lease_duration:
          nsec: 0
          sec: 0
        reliability: reliable
      serialization_format: cdr
      type: hier_msgs/msg/RunSummary
      type_description_hash: 
        RIHS01_ffd33614d4ffc3e4d4c91c3d4a8d645218eb8f8ef65b66f0a3a9bcd1d16bf887
  version: 9
