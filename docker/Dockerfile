# hier as a colcon workspace on the official ROS 2 image. Build it from the repository's root.
FROM ros:jazzy-ros-base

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
