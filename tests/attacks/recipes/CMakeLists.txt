hashflood_tests(recipe_tests hashflood::attacks)
