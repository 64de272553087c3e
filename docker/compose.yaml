services:
  hier:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    network_mode: none
    shm_size: 512m
    stop_grace_period: 70s  # the plant may take 65 s to write its results
    volumes:
      - ../runs:/runs
