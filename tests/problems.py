"""Seeded textbook problems for every task, and awkward ones."""

from random import Random

POLES = {
    "s": ["-1", "-2", "-3", "-0.5", "-5", "-10", "-4", "0", "1", "-0.2"],
    "z": ["0.5", "0.2", "0.8", "-0.5", "0.9", "1", "0", "-1", "2", "0.25", "-0.3"],
}
PAIRS = {
    "s": ["s^2 + 2s + 5", "s^2 + s + 1", "s^2 + 4", "s^2 + 3s + 1", "s^2 + 1.2s + 4", "s^3 + 2s^2 + 3s + 1"],
    "z": ["z^2 - z + 0.5", "z^2 + 1", "z^2 - z + 1", "z^2 - 1.2z + 0.52", "z^2 - z - 1", "z^3 - 0.5z + 0.2"],
}
SIGNALS = {
    "t": "1|t|t^2|e^(-2t)|t e^(-t)|sin(2t)|cos(3t)|e^(-t) sin(2t)|e^(-a t)"
    "|cos(w t)|Heaviside(t - 1)|sin(t + pi/3)".split("|"),
    "k": "1|k|k^2|0.5^k|k 0.8^k|(-1)^k|cos(pi k/3)|0.9^k sin(0.5k)|a^k|delta[k - 2]|u[k - 3]|2^(k - 1)".split(
        "|"
    ),
}
METHODS = "zoh foh causal-foh tustin forward backward impulse matched modified-matched".split()


class Problems(Random):
    """`problems.of(task)` gives the arguments and the options of one call."""

    def of(self, task):
        *given, options = getattr(self, f"_{task}")()
        return given, options | self.pick({}, {}, {}, {"detail": "full"}, {"detail": "brief"})

    def pick(self, *items):
        return self.choice(items)

    def period(self):
        return self.pick("0.1", "0.5", "1", "0.2", "0.05")

    def factor(self, x):
        root = self.choice(POLES[x])
        return x if root == "0" else f"({x} + {root[1:]})" if root[0] == "-" else f"({x} - {root})"

    def system(self, x=None, excess=None, most=3):
        x = x or self.pick("s", "z")
        below = [self.factor(x) for _ in range(self.randint(1, most))]
        if self.random() < 0.3:
            below[0] = f"({self.choice(PAIRS[x])})"
        count = max(0, len(below) - (self.randint(0, 2) if excess is None else excess))
        above = [self.pick("1", "2", "0.5", "10", "3"), *(self.factor(x) for _ in range(count))]
        return f"{' '.join(above)}/({' '.join(below)})"

    def plant(self, x=None, most=3):
        return self.system(x, self.randint(1, 2), most)

    def loop(self):
        x = self.pick("s", "s", "z")
        return self.plant(x), self.pick({}, {"T": self.period()})

    def signal(self, time):
        terms = self.sample(SIGNALS[time], self.randint(1, 2))
        return " + ".join(f"{self.randint(2, 5)}*{term}" for term in terms)

    def matrix(self, rows, columns):
        entries = ([self.pick(0, 0, 1, 1, -1, -2, 2, -3, 0.5) for _ in range(columns)] for _ in range(rows))
        return f"[{'; '.join(' '.join(map(str, row)) for row in entries)}]"

    def model(self, inputs=1, outputs=1, period=""):
        n = self.pick(1, 2, 2, 2, 3)
        return f"ss({self.matrix(n, n)}, {self.matrix(n, inputs)}, {self.matrix(outputs, n)}, 0{period})", n

    def equation(self):
        order = self.randint(1, 3)
        past = " + ".join(f"{self.pick(0.5, 1, 2, 0.25, 0.1)}y[k-{n + 1}]" for n in range(order))
        return f"y[k] {self.pick('+', '-')} {past} = {self.pick('u[k]', '2u[k-1]', 'u[k] - u[k-1]')}", order

    def _partfrac(self):
        return self.system(most=4), self.pick({}, {}, {"complex": True})

    def _longdiv(self):
        return self.system("z"), self.pick({}, {"terms": self.randint(1, 6)})

    def _laplace(self):
        return self.signal("t"), {}

    def _ilaplace(self):
        return self.pick("", "", "e^(-2s) ") + self.system("s", most=4), {}

    def _ztrans(self):
        sampled = self.pick(self.signal("t"), self.plant("s")), {"T": self.pick("0.5", "0.1")}
        return self.pick(sampled, (self.signal("k"), {}))

    def _iztrans(self):
        ways = [{"method": x} for x in ("residues", "long-division")] + [{"roc": "|z| < 0.1"}]
        return self.system("z", most=4), self.pick({}, {}, *ways)

    def _final_value(self):
        return self.system(), {}

    _initial_value = _poles = _stepinfo = _final_value

    def _recurrence(self):
        equation, order = self.equation()
        first = self.pick(-order, 0)
        ics = ", ".join(f"y[{first + n}] = {self.randint(-1, 2)}" for n in range(order))
        source = self.pick("step", "impulse", "k", "0.5^k", "(-1)^k", "cos(pi k/2)")
        return equation, {
            "ics": ics,
            "input": source,
            "method": self.pick("z", "z", "characteristic", "iterate"),
        }

    def _convolve(self):
        return self.choice(SIGNALS["k"]), self.choice(SIGNALS["k"]), {}

    def _tf(self):
        ode = f"y'' + {self.randint(1, 5)}y' + {self.randint(0, 5)}y = {self.pick('u', '2du/dt + u')}"
        return self.pick(ode, self.equation()[0], self.model(self.randint(1, 2), self.randint(1, 2))[0]), {}

    def _diffeq(self):
        return self.system("z"), self.pick({}, {"code": "c"}, {"code": "python"})

    def _c2d(self):
        method = self.choice(METHODS)
        options = {"method": method} | self.pick({}, {"T": self.period()}, {"T": self.period()})
        if method in ("zoh", "foh", "tustin", "forward", "backward") and self.random() < 0.3:
            return self.model(self.randint(1, 2))[0], options | {"T": self.period()}
        if method in ("tustin", "forward", "backward"):
            options |= self.pick({}, {}, {"route": "time"})
        return self.plant("s") if method == "impulse" else self.system("s"), options

    def _d2c(self):
        return self.plant("z", 2), {
            "method": self.pick("zoh", "tustin", "forward", "backward", "matched"),
            "T": self.period(),
        }

    def _feedback(self):
        plant, options = self.loop()
        x = "z" if options or "z" in plant else "s"
        return plant, options | self.pick({}, {"controller": "K"}, {"controller": self.system(x, 0, 1)})

    def _stability(self):
        x = self.pick("s", "z")
        methods = ("roots", "routh", "impulse") if x == "s" else ("roots", "jury", "bilinear", "impulse")
        with_gain = f"1 + K*{self.plant(x)} = 0", {}
        return self.pick(with_gain, (self.system(x, most=4), {"method": self.choice(methods)}))

    def _steady_error(self):
        plant, options = self.loop()
        return plant, options | {"input": self.pick("step", "ramp", "parabola")}

    def _response(self):
        return self.system(), {"input": self.pick("step", "impulse", "ramp")}

    def _freqresp(self):
        return self.system(), self.pick({}, {"omega": self.pick("0", "1", "0.5", "2")})

    def _sine_response(self):
        x = self.pick("s", "z")
        return self.system(x), {"input": f"2{self.pick('sin', 'cos')}(0.5{'t' if x == 's' else 'k'} + 0.2)"}

    _nyquist = _margin = _rlocus = loop

    def _ss(self):
        return self.system(), {"form": self.pick("phase-variable", "controller", "observer", "diagonal")}

    def _expm(self):
        n = self.pick(2, 2, 3)
        return self.matrix(n, n), self.pick(
            {}, *({"method": x} for x in ("series", "diagonal", "cayley-hamilton"))
        )

    def _c2d_noise(self):
        model, n = self.model()
        noises = {"G": self.matrix(n, 1), "W": self.pick("2", "0.1"), "V": "0.5"}
        return model, noises | {"T": self.period(), "sensor": self.pick("integrate", "average")}

    def _alias(self):
        return f"{self.randint(1, 300)}{self.pick('', ' Hz')}", {"T": self.period()}

    def _spectrum(self):
        signal = self.pick(
            "e^(-2t)", "e^(-|t|)", "cos(3t)", "1(t) - 1(t - 2)", "t e^(-t)", self.plant("s", 2)
        )
        sampled = {"T": self.period()}
        return self.pick((signal, self.pick({}, sampled, sampled | {"hold": "zoh"})), (self.signal("k"), {}))

    def _hold(self):
        return self.pick("zoh", "foh", "causal-foh"), self.pick({}, {"T": self.period()})

    def _reconstruct(self):
        first = self.randint(-10, 0)
        signal = self.pick("sin(t)", "cos(2t) + 1", "e^(-t^2)", "t", "sin(5t)")
        return signal, {"T": self.period(), "first": first, "last": first + self.randint(0, 12)}

    def _map_pole(self):
        point = f"{self.pick(-2, -1, 0, 0.5, 1)} + {self.pick(0, 1, 0.5, 40)}j"
        method = self.pick("exact", "tustin", "forward", "backward")
        return point, {"T": self.period(), "method": method, "inverse": self.random() < 0.4}

    def _simulate(self):
        loop = self.pick(
            {}, {"controller": self.system("z", 0, 1)}, {"controller": "2", "noise": "0.1sin(12t)"}
        )
        sampled = (
            self.plant("s", 2),
            loop | {"T": self.period(), "input": self.pick("step", "ramp", "sin(t)")},
        )
        return self.pick(sampled, (self.equation()[0], {}))

    def _design(self):
        gain, slow = self.pick(1, 2, 10), self.pick("s", "(s + 1)", "(s + 0.5)")
        plant = f"{gain}/({slow}{self.pick('', '(s + 5)', '(s + 3)')})"
        demands = self.pick(
            {"zeta": self.pick(0.5, 0.7)},
            {"zeta": 0.7, "wn": self.pick(2, 4)},
            {"overshoot": self.pick(5, 10, 20)},
            {"overshoot": self.pick(5, 15), "settling": self.pick(1, 2, 5)},
            {"tau": self.pick(0.5, 1)},
            {"ramp_error": 0.2},
        )
        way = self.pick({"T": "0.1"}, {"T": "0.05"}, {"T": "0.05", "via": "tustin"}, {"via": "matched"}, {})
        return plant, demands | way | {"controller": self.pick("p", "pi", "pd", "pid", "lead")}

    def _place(self):
        model, n = self.model(period=", 0.1")
        poles = self.pick(
            ["0", "0", "0"], ["0.5", "0.2", "0.1"], ["0.5 + 0.2j", "0.5 - 0.2j", "0.3"] * (n > 1)
        )
        return model, {"poles": ", ".join(poles[:n]) or "0.4", "observer": self.random() < 0.4}

    def _deadbeat(self):
        plant = self.pick((self.plant("z", 2), {}), (self.plant("s", 2), {"T": self.period()}))
        return plant[0], plant[1] | {"input": self.pick("step", "ramp"), "ripple_free": self.random() < 0.4}

    def _table(self):
        return (self.pick({}, {"kind": "all"}),)


_AWKWARD = (
    "0|3|x|1/x|x/x|(x - 1)/(x - 1)|(x + 1)/((x + 1)(x - 0.5))|1/x^3|1/(x - 1)^2"
    "|1/(x + 1)|(x + 1)/(x - 1)|x^2/(x + 2)"
    "|1/(x^2 + 1)^2|-1|1/(x + 0.000001)|1000000/(x + 1000)|1/((x + a)(x + b))|K/(x(x + a))|-2/(x + 0.5)"
).split("|")
_OF_A_SYSTEM = {
    **dict.fromkeys(
        "partfrac final_value initial_value poles stability response stepinfo freqresp ss".split(), "sz"
    ),
    **dict.fromkeys("feedback steady_error nyquist margin rlocus ztrans deadbeat simulate".split(), "sz"),
    **dict.fromkeys("longdiv iztrans diffeq d2c".split(), "z"),
    **dict.fromkeys("ilaplace c2d spectrum".split(), "s"),
}


def awkward(task):
    """Constants, zero, cancelling factors, poles at 0 and ±1, extreme periods, and poles that coincide."""
    for x in _OF_A_SYSTEM.get(task, ""):
        for system in _AWKWARD:
            yield [system.replace("x", x)], {"T": "0.5"} if task in ("deadbeat", "simulate") else {}
        yield [f"1/(({x} + a)({x} + b))"], {"let": "a = 0.5, b = 0.5"}
    if task in ("c2d", "ztrans", "nyquist", "margin", "rlocus", "steady_error", "feedback", "deadbeat"):
        for period in ("0.000001", "100"):
            yield ["1/(s(s + 1))"], {"T": period}
    if task == "c2d":
        for method in METHODS:
            yield from (([x.replace("x", "s")], {"method": method, "T": "1"}) for x in _AWKWARD)
    if task in ("laplace", "ztrans", "spectrum", "reconstruct"):
        yield from (
            ([x], {"T": "1"} if task != "laplace" else {}) for x in ("0", "3", "t - t", "e^(0t)", "sin(0t)")
        )
    if task == "design":
        for system in _AWKWARD:
            yield [system.replace("x", "s")], {"zeta": "0.7", "T": "0.1"}
    if task in ("expm",):
        yield from (
            ([x], {}) for x in ("[0]", "[0 0; 0 0]", "[1 1; 0 1]", "[a 0; 0 a]", "[0 1 0; 0 0 1; 0 0 0]")
        )
