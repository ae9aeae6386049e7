#include <hashflood/craft.hpp>
