# Two images, built from the repository's root. `--target debian` is on plain Debian,
# with ROS 2 from wheels. The default is a colcon workspace on the official image, with `ros2`.
ARG DEBIAN=docker.io/library/debian:bookworm-slim

FROM $DEBIAN AS libraries
RUN apt-get update && apt-get install -y --no-install-recommends \
        python3 libpython3.11 libatomic1 libgl1 libx11-6 libxext6 libxrender1 \
    && rm -rf /var/lib/apt/lists/*
ENV XDG_CACHE_HOME=/opt/hier/cache

FROM libraries AS wheels
RUN apt-get update && apt-get install -y --no-install-recommends \
        ca-certificates g++ python3-dev python3-venv
WORKDIR /opt/hier
COPY . .
RUN UV_NO_CACHE=1 PIP_NO_CACHE_DIR=1 python3 tools/bootstrap.py \
    && .venv/bin/uv pip uninstall --python .venv/bin/python cmake ninja uv \
    && rm -rf .venv/build

FROM libraries AS debian
COPY --from=wheels /opt/hier /opt/hier
RUN useradd --create-home --uid 1000 hier && install -d -o hier /runs \
    && ln -s /opt/hier/.venv/bin/hier /usr/local/bin/hier
# Compose may name another user, who has no home folder.
ENV ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST ROS_HOME=/tmp/ros MPLCONFIGDIR=/tmp/matplotlib
USER hier
# Results go to runs/ in the working folder, which is thus the volume /runs.
WORKDIR /
STOPSIGNAL SIGINT
CMD ["hier", "run"]

FROM docker.io/library/ros:jazzy-ros-base AS ros

RUN apt-get update && apt-get install -y --no-install-recommends \
        python3-venv libatomic1 libgl1 libx11-6 libxext6 libxrender1 \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /opt/hier
COPY requirements/lock.txt .
# The image has ROS 2 itself, so every pinned wheel is installed except those of ROS.
RUN python3 -m venv --system-site-packages .venv \
    && awk '/^[a-z]/ { keep = !/^ros-/ } keep' lock.txt > wheels.txt \
    && .venv/bin/pip install --no-cache-dir --no-deps --require-hashes -r wheels.txt

COPY . .
RUN . /opt/ros/jazzy/setup.sh && .venv/bin/python -m colcon build

ENV ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST
# Results go to runs/ in the working folder, which is thus the volume /runs.
WORKDIR /
# SIGTERM makes `ros2 launch` quit at once, and the container's end would cut the results short.
STOPSIGNAL SIGINT
ENTRYPOINT ["bash", "-c", "source /opt/hier/install/setup.bash && exec \"$@\"", "--"]
CMD ["ros2", "launch", "hier_bringup", "sioux_falls.launch.py"]
