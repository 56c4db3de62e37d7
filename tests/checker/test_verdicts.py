"""Each case is a derivation in plain text, with the verdict on its last link."""

import pytest

import symctl

RIGHT = [
    "G(s) = a/(s + a)\nG(s) | s = (z - 1)/T = aT/(z - 1 + aT)",
    "Z{k a^k} = -z d/dz (z/(z - a)) = az/(z - a)^2",
    "X(z) = (10z + 5)/((z - 1)(z - 0.2))\n((z - 1) X(z)/z | z = 1) = 15/0.8 = 18.75",
    "H(z) = 1/(1 - 0.25z^-1)\n(1 - 0.25z^-1) H(z)|_{z^{-1}=4} = 2 - 1",
    "e^(-0.1) = 1/e^0.1 = 0.905",
    "wn = 5\nts = 4/wn\n2ts = 8/5 = 1.6 s",
    "dy/dt ~= (y[k] - y[k-1])/T",
    "y''(kT) ~= (y((k+1)T) - 2y(kT) + y((k-1)T))/T^2",
    "e^(sT) ~= (1 + sT/2)/(1 - sT/2)",
    "w[k] - 0.5w[k-1] = 0\n=> 2w[k+1] = w[k]",
    "y[k] = 0.5y[k-1] + u[k]\n=> Y(z) = 0.5z^-1 Y(z) + U(z)",
    "a + b = 3\na - b = 1\n=> a = 2, b = 1",
    "1/((z - 2)(z - 5)) = A/(z - 2) + B/(z - 5)\nB = 1/3",
    "L{y''} = s^2 Y(s) - s y(0) - y'(0)",
    "Z{a^k f[k]} = F(z/a)",
    "z/(z - 0.5) = 1 + 0.5z^-1 + 0.25z^-2 + ...",
    "det([z -1; 2 z+3]) = z(z + 3) + 2 = (z + 1)(z + 2)",
    "|1 - K| < 1\n=> 0 < K < 2",
    "lim s->0 d/ds(L{1(t) - 1(t - 1)}) = -1/2",
    "K = 0\ne_ss = 1/K = oo",
    "f(t) = t\nf[k] = f(kT)\nf[-4] = 0 - 4T = -4T",
    "G(z) = (z^2 - 3.263z + 0.5) + 0.0002z = z^2 - 3.263z + 0.5",
    "f[k] = k^2\nsum_{k=-2}^{1} f[k] = 6",
    "f(t) = t^2\nint_{-1}^{1} f(t) dt = 2/3",
    "f(t) = t^2\ng(t) = f(t - 2) = t^2 - 4t + 4",
    "f[k] = k^2\ny[k] = f[k] - f[k-1] = 2k - 1",
    "f(t) = t^2\ng(t) = f(-t)\ng(2) = 4",
    "T = 0.02\nG(s) = 1/(s(s + 0.5)(s + 5))\n(1 - z^-1)Z{G(s)/s}"
    " ~= (1 - z^-1)Z{0.4/s^2 - 0.88/s + 0.8889/(s + 0.5) - 0.008889/(s + 5)}",
]
WRONG = [
    ("sign", "(z - 1)(z + 2) = z^2 + z - 2 = z^2 - z - 2"),
    ("factor", "(4z + 2)/(z - 3) = 2(2z + 1)/(z - 3) = (2z + 1)/(z - 3)"),
    ("dropped-term", "(z + 1)^2 = (z + 1)(z + 1) = z^2 + 1"),
    ("extra-term", "(z + a)(z - a) = z z - a a = z^2 - a^2 + b z - b z + a z"),
    ("coefficient", "(z + 2)(z + 5) = z(z + 5) + 2(z + 5) = z^2 + 9z + 10"),
    ("coefficient", "|0.368 + 0.264K| < 1\n=> K < 2.93"),
    ("rounding", "e^(-0.1) = 0.9049"),
    ("exponent", "Z{k} = z/(z - 1)^3"),
    ("exponent", "Z{e^(-2akT)} = z/(z - e^(-aT))"),
    ("reciprocal", "(a/b) c = c a/b = c (b/a)"),
    ("sine-for-cosine", "L^-1{2/(s^2 + 4)} = cos(2t)"),
    ("other-method", "c2d(1/(s + 1), tustin) = T/(z - 1 + T)"),
    ("hold-factor", "c2d(1/(s + 1), zoh) = z/(z - 1) - z/(z - e^(-T))"),
    ("tustin-constant", "1/(s + 1) | s = (2/T)(z - 1)/(z + 1) = 1/((T/2)(z - 1)/(z + 1) + 1)"),
    ("z-not-restored", "F(z) = z/((z - 1)(z - 2))\n= 1/(z - 2) - 1/(z - 1)"),
    ("delay", "Z^-1{z/(z - 2)} = 2^(k - 1)"),
    ("repeated-pole", "1/(s^3 + s^2) = 1/(s^2(s + 1)) = 1/s^2 + 1/(s + 1)"),
    ("degrees", "cos(2) = 0.9994"),
    ("feedback-sign", "G(z) = 1/(z - 3)\nG(z)/(1 - G(z)) = 1/(z - 4) = G(z)/(1 + G(z))"),
    ("exponent-sign", "Z{e^(-akT)} = z/(z - e^(aT))"),
    ("period-missing", "Z{kT e^(-akT)} = T z e^(-a)/(z - e^(-a))^2"),
    ("initial-conditions", "y[0] = 2\nZ{y[k+1]} = zY(z)"),
    ("initial-conditions", "Z{x[k+1]} = zX(z) - x[0]"),
    ("theorem-does-not-apply", "Y(z) = z/(z - 2)\nlim k->oo y[k] = 0"),
    ("inequality", "2 + 2 = 4 < 3"),
]
NOT_CONFIRMED = [
    "x[k] - 0.5x[k-1] = 0\n=> x[k] + 0.9x[k-1] = 0",
    "y'(t) ~= (y[k+1] - y[k-1])/(2T)\ny'(t) ~= (y[k+1] - y[k-1])/T",
    "T = 0.5\np = -1 + 40j\nq = 1/(1 - T p) = 1/(3 - 0.5(-1 + 40j))",
    "e^x ~= 1 + x + x^2",
    "(z - 1)(z - 0.9) + 0.5(z - 0.8) = z^2 - 1.9z + 0.9 + 0.5z - 0.4 = z^2 - 1.4z + 0.4",
    "x^2 - 5x + 6 = 0\n=> x_1 = 2, x_2 = -3",
]
NO_ALARM = [
    "z^2 - 3z + 2 = (z - 1)(z - 2) = 0",
    "G(s) = 1/s\n\nExample 2\nG(s) = 2/(s + 1)",
    "G(z) = 0.5/(z^2 - 1.951z + 0.9512)\nK_v = lim z->1 (z - 1)G(z) = 10.25",
    "sqrt(1 - zeta^2) = (1 - zeta^2)^(1/2) = j sqrt(zeta^2 - 1)",
    "G(s) = 23.5/((s + 1.2)(s + 10.7)) ~= 2.196/(s + 1.2)",
    "K > 5\n=> K > 2",
]


@pytest.mark.parametrize("text", RIGHT)
def test_a_right_line_is_confirmed(text):
    report = symctl.check(text, "text")
    assert (report.findings[-1].verdict, report.counts["wrong"]) == ("ok", 0)


@pytest.mark.parametrize(("mistake", "text"), WRONG)
def test_a_mistake_is_named(mistake, text):
    report = symctl.check(text, "text")
    assert (report.findings[-1].mistake, report.findings[-1].verdict, report.counts["wrong"]) == (
        mistake,
        "wrong",
        1,
    )


@pytest.mark.parametrize("text", NOT_CONFIRMED)
def test_a_wrong_line_is_not_called_right(text):
    assert symctl.check(text, "text").findings[-1].verdict != "ok"


@pytest.mark.parametrize("text", NO_ALARM)
def test_no_false_alarm(text):
    assert symctl.check(text, "text").counts["wrong"] == 0


def test_work_after_a_slip_follows_from_it():
    text = "F(z) = z/((z - 1)(z - 2))\nF(z)/z = 1/((z - 1)(z - 2))\n= 1/(z - 2) + 1/(z - 1)\nf[k] = 2^k + 1"
    *_, slip, last = symctl.check(text, "text").findings
    assert (slip.line, slip.verdict, last.verdict, last.follows_slip) == (3, "wrong", "ok", True)
    assert slip.correction == "1/(z − 2) − 1/(z − 1)"


def test_directives():
    text = "# symctl: let T = 0.5\n1/T = 2 = 4T\n# symctl: skip\n1 = 2\n# symctl: reset\n1/T + 0 = 1/T = T"
    assert [(x.line, x.verdict) for x in symctl.check(text, "text").findings] == [
        (2, "ok"),
        (2, "ok"),
        (6, "ok"),
        (6, "wrong"),
    ]
