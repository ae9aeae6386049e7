hashflood_tests(experiment_tests hashflood::checks)
