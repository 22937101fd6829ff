"""The dense linear algebra behind `Span.fit`, `Span.fit_gradients` and `Span.concentrate`.

Start at `regression.py`, which fits the `samples.py` of a user to the random field of `model.py`. It estimates the
noise and the scale with `likelihood.py`, and `checks.py` says when the result is in doubt. `concentration.py` finds the
most concentrated functions of a region. Both describe their matrix as in `system.py`, and give it to `solver.py`, which
is built on `triangles.py`.
"""
