import numpy as np
import pytest
from sklearn.neural_network import MLPRegressor

from santafe.methods.auto.perceptron import Perceptron, signals


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("outputs", [1, 3])
def test_it_learns_what_scikit_learn_does(outputs, rng):
    inputs = rng.normal(size=(150, 5)).astype(np.float32)
    targets = np.sin(inputs[:, :outputs])
    ours = Perceptron([5, 8, 6, outputs], 0.5, np.random.RandomState(1))
    theirs = MLPRegressor(
        hidden_layer_sizes=(8, 6),
        alpha=0.5,
        batch_size=32,
        random_state=np.random.RandomState(1),
        warm_start=True,
    )
    for rate, epochs in [(0.02, 4), (0.005, 2)]:
        ours.train(inputs, targets, rate, epochs, 32)
        theirs.set_params(learning_rate_init=rate, max_iter=epochs).fit(inputs, targets.squeeze())
    found = signals(ours.layers, inputs)[-1].squeeze()
    np.testing.assert_allclose(found, theirs.predict(inputs), atol=1e-4)
