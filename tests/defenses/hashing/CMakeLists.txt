hashflood_tests(hashing_test hashflood::defenses OpenSSL::Crypto Threads::Threads)
hashflood_use_peers(hashing_test ABSEIL BOOST)
# RAND_set_rand_method, which makes the generator fail on demand, is deprecated.
target_compile_definitions(hashing_test PRIVATE OPENSSL_SUPPRESS_DEPRECATED)
