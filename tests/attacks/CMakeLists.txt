hashflood_tests(attack_tests hashflood::attacks hashflood_test_support)
hashflood_use_peers(attack_tests BOOST GLIB MURMURHASH XXHASH ZLIB)
