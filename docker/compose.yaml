services:
  hier: &closed
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: debian
    user: "${HIER_USER:-1000:1000}"  # who owns ../runs
    network_mode: none
    shm_size: 512m
    stop_grace_period: 70s  # the plant may take 65 s to write its results
    volumes:
      - ../runs:/runs

  # For robots and RViz. Anyone on this computer's networks can then read every topic, command the
  # signals and the robots, and reset an emergency stop.
  lab:
    <<: *closed
    profiles: [lab]
    network_mode: host
    ipc: host  # programs on one computer exchange ROS 2 messages through shared memory
    command:
      - hier
      - run
      - ${HIER_SCENARIO:-testbed}
      - --markers
      - --live
      - --set=ros.discovery=network
      - --set=ros.domain=${ROS_DOMAIN_ID:-7}
