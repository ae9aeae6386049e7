hashflood_tests(battery_tests hashflood::attacks)
