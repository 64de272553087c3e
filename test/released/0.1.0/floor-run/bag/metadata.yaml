rosbag2_bagfile_information:
  compression_format: ''
  compression_mode: ''
  custom_data: null
  duration:
    nanoseconds: 6000000000
  files:
  - duration:
      nanoseconds: 6000000000
    message_count: 356
    path: bag.mcap
    starting_time:
      nanoseconds_since_epoch: 0
  message_count: 356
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
  - message_count: 61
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
  - message_count: 6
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
        RIHS01_91ac6dbf1f503a07254f335189c1e2f1486177ed935c3810a64138f35f02f138
  - message_count: 6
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
        RIHS01_91ac6dbf1f503a07254f335189c1e2f1486177ed935c3810a64138f35f02f138
  - message_count: 60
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
        RIHS01_492a4dea6e0cd12970c5adf72cf7940fcfb1222d5008e11afb08565513a765f2
  - message_count: 6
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
        RIHS01_54d7d311ef4e233b64345e660f8810fdb9f352d98e08c65c6e60f804c72dbd8a
  - message_count: 3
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
        RIHS01_327fc839e523a5bd8bf519ac7b523f58def78c7c184b5d901dab18be87da270d
  - message_count: 6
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
        RIHS01_c61dbb59d699b1e98e44d07ffda0f375d9d06d775ed1ab20f09f753eaf601cb5
  - message_count: 3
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
        RIHS01_327fc839e523a5bd8bf519ac7b523f58def78c7c184b5d901dab18be87da270d
  - message_count: 6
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
        RIHS01_c61dbb59d699b1e98e44d07ffda0f375d9d06d775ed1ab20f09f753eaf601cb5
  - message_count: 125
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
        RIHS01_d99ce12fade28435b6c924fa466ee73af137ddb874977f8c38c183751e52e501
  - message_count: 60
    topic_metadata:
      name: /hier/testbed/robots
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
      type: hier_msgs/msg/RobotStates
      type_description_hash: 
        RIHS01_2eb8d75b4080557179445f9433890a9834629b8c23c90dac8cf949ab85cccf59
  - message_count: 6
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
  - message_count: 3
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
  - message_count: 3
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
        RIHS01_e0850bb67835640c2b8bb79ec761fc48365c929299ced5a77853ac2b3dee8b74
  version: 9
