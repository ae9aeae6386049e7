hashflood_tests(theory_test hashflood::checks)
