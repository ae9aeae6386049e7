#pragma once

#include <hashflood/families.hpp>
#include <hashflood/guarded_map.hpp>
#include <hashflood/guarded_set.hpp>
#include <hashflood/secret.hpp>
#include <hashflood/seeded_hash.hpp>
#include <hashflood/sip_hash.hpp>
#include <hashflood/skip_list_map.hpp>
#include <hashflood/static_map.hpp>
