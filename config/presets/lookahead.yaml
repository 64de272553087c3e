# All three layers, our way: the default.
signals: {controller: lookahead}
demand: {cav_share: 0.5}
cav: {planner: glide}
routing: {router: dynamic}
