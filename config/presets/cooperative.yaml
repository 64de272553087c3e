# The default, and junctions let CAVs cross on red where nobody can be in their way.
signals: {controller: lookahead}
demand: {cav_share: 0.5}
cav: {planner: glide, grants: true}
routing: {router: dynamic}
