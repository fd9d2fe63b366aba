array([[1., 0.,
 1.],
 [False, True, True]], dtype=int8)
