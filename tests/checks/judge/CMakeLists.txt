hashflood_tests(judge_tests hashflood::checks)
