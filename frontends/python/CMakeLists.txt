# The package calls the shared library through ctypes, so it needs no Python headers, and one wheel
# serves every version of Python and NumPy.
install(FILES $<TARGET_FILE:sgrand> DESTINATION sgrand RENAME libsgrand.so)
