# All three layers of the paper.
signals: {controller: paper}
demand: {cav_share: 0.5}
cav: {planner: paper}
routing: {router: paper}
