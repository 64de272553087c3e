services:
  hier:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    network_mode: none
    shm_size: 512m
    volumes:
      - ../runs:/runs
