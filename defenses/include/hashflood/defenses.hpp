#pragma once

#include <hashflood/secret.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>
