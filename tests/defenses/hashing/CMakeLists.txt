hashflood_tests(hashing_test hashflood::defenses OpenSSL::Crypto Threads::Threads)
hashflood_use_peers(hashing_test ABSEIL BOOST)
