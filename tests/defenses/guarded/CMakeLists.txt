hashflood_tests(guarded_test hashflood::defenses)
