"""Poses from tf, and from a topic that carries every body."""

from math import isnan, pi

import numpy as np
import pytest
from geometry_msgs.msg import Pose, PoseArray, TransformStamped
from scipy.spatial.transform import Rotation

from fixtures.live import listening
from hier_bringup.discovery import lock_domain
from hier_common.ros.bodies import STATIC, Tree, listen_to_poses
from hier_common.settings import Ros
from hier_common.testbed import Binding, Frame, Model
from tf2_msgs.msg import TFMessage


def robot(body, kind="tf", topic="/tf"):
    unused = {"command": "", "truth": "", "stand_in": None, "lanes": [], "frame": Frame()}
    return Binding(name=body, model=Model(pose_type=kind), pose=topic, body=body, **unused)


def tf(parent, child, shift, turn=(0, 0, 0, 1), second=1):
    each = TransformStamped(child_frame_id=child)
    each.header.frame_id, each.header.stamp.sec = parent, second
    t, q = each.transform.translation, each.transform.rotation
    (t.x, t.y, t.z), (q.x, q.y, q.z, q.w) = map(float, shift), map(float, turn)
    return TFMessage(transforms=[each])


def test_a_chain_of_frames_agrees_with_scipy():
    turns, shifts = Rotation.random(3, rng=1), np.random.default_rng(1).normal(size=(3, 3))
    tree, quaternions = Tree([robot("base")], "map"), turns.as_quat()
    tree.hear_static(tf("marker", "base", shifts[2], quaternions[2]))
    assert not list(tree.hear(tf("odom", "marker", shifts[1], quaternions[1])))  # no map yet
    assert not list(tree.hear(tf("map", "odom", shifts[0], 2 * quaternions[0])))
    assert not list(tree.hear(tf("world", "map", (5, 5, 5))))
    ((_, stamp, pose),) = tree.hear(tf("odom", "marker", shifts[1], quaternions[1], second=7))
    point = shifts[0] + turns[0].apply(shifts[1] + turns[1].apply(shifts[2]))
    ahead = (turns[0] * turns[1] * turns[2]).apply([1, 0, 0])
    assert (stamp, *pose) == pytest.approx((7, *point[:2], np.arctan2(ahead[1], ahead[0])))
    ((*_, lost),) = tree.hear(tf("odom", "marker", shifts[1], (0, 0, 0, 0)))
    assert all(map(isnan, lost))


def test_each_robot_gets_its_own_body():
    robots = [robot("a"), robot("b"), robot("1", "pose_array", "/poses")]
    with lock_domain(Ros()) as domain, listening(domain) as user:
        node, heard = user.node, {}
        fixed = node.create_publisher(TFMessage, "/tf_static", STATIC)
        fixed.publish(tf("a", "b", (1, 0, 0)))
        listen_to_poses(node, robots, "", lambda who, _, pose: heard.update({who.name: pose}))
        frames = node.create_publisher(TFMessage, "/tf", 10)
        poses, array = (
            node.create_publisher(PoseArray, "/poses", 10),
            PoseArray(poses=[Pose(), Pose()]),
        )
        array.poses[1].position.x = 9.0

        def all_heard():
            frames.publish(tf("map", "a", (1, 2, 0), (0, 0, 1, 1)))
            poses.publish(array)
            return len(heard) == 3

        user.until(all_heard, "the poses")
    assert heard["b"] == pytest.approx((1, 3, pi / 2)) and heard["1"] == (9, 0, 0)
