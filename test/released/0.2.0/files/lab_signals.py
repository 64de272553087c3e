from intersection_controller.base import Green, Schedule, SignalController


class InTurn(SignalController):
    def plan(self, zone, signal, expected):
        phase = int(zone.stamp // 15) % len(self.junction.phases)
        return Schedule([Green(phase, zone.stamp + signal.period)])
