"""Where robots may drive: lines on the network, ways along its lanes, and the fence."""
