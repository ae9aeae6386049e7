#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include <gtest/gtest.h>

#include <hashflood/detail/check/judge.hpp>
#include <hashflood/detail/check/judge_constants.hpp>
#include <hashflood/detail/uniform.hpp>

namespace hashflood::detail::checking {
namespace {

using model = std::function<sample(double keys, unsigned instance)>;
using curve = std::function<double(double keys)>;

const judge_context in_process{{{15, 62, 250, 1000, 4000}, 250, 16'000}};

struct hearing_result : judgement {
  std::vector<sample> asked_for;
};

/// Plays the runner.
hearing_result hear(const model& subject, const judge_context& context = in_process) {
  std::vector<sample> samples;
  for (;;) {
    judgement judged = judge(samples, context);
    if (judged.result != ruling::more_samples) {
      return {std::move(judged), std::move(samples)};
    }
    sample& next = samples.emplace_back(subject(static_cast<double>(judged.size), judged.instance));
    next.instance = judged.instance;
    next.size = next.keys = judged.size;
  }
}

/// The excess is in ordinary operations.
sample with_excess(double excess, double control = 20) {
  return {.cost = control + 20 * excess, .control = control, .unit = 20};
}

hearing_result hear_exactly(const curve& excess, const judge_context& context = in_process) {
  return hear([&](double keys, unsigned) { return with_excess(excess(keys)); }, context);
}

TEST(Judge, AFlatCurveTakesOneLook) {
  const hearing_result result = hear_exactly([](double) { return 0.2; });
  EXPECT_EQ(result.result, ruling::flat);
  EXPECT_EQ(result.asked_for.size(), 1);
}

TEST(Judge, ALinearCurveFloodsOnThreeSizes) {
  const hearing_result result = hear_exactly([](double keys) { return keys / 20; });
  EXPECT_EQ(result.result, ruling::floods);
  EXPECT_NEAR(result.exponent.value_or(0), 1, 1e-9);
  ASSERT_EQ(result.curve.size(), 3);
  EXPECT_NEAR(result.slowdown, 1 + static_cast<double>(result.size) / 20, 1e-9);
  EXPECT_GE(result.instance, 4);
}

TEST(Judge, SeesAChainBehindTheCostOfLongKeys) {
  EXPECT_EQ(hear([](double keys, unsigned) { return with_excess(keys / 40, 9000); }).result, ruling::floods);
}

TEST(Judge, ALogarithmicCurveIsBoundedHoweverCostly) {
  for (const double per_level : {0.5, 5.0, 50.0}) {
    const hearing_result result = hear_exactly([=](double keys) { return per_level * std::log2(keys); });
    EXPECT_EQ(result.result, ruling::bounded_slowdown) << per_level;
    EXPECT_NEAR(result.slowdown, 1 + per_level * std::log2(result.size), 1e-9);
  }
}

TEST(Judge, AStepIsNoFloodWhereverItComes) {
  for (const double at : {30, 100, 500, 2000, 8000}) {
    const ruling result = hear_exactly([=](double keys) { return keys < at ? 1 : 30; }).result;
    EXPECT_TRUE(result == ruling::bounded_slowdown || result == ruling::flat) << at;
  }
}

TEST(Judge, AChainThatTurnsIntoATreeIsBounded) {
  for (const double longest : {8, 100, 500, 3000}) {
    EXPECT_EQ(hear_exactly([=](double keys) { return keys < longest ? keys / 20 : std::log2(keys); }).result,
              ruling::bounded_slowdown)
        << longest;
  }
}

TEST(Judge, AMildSlowdownGetsALargerSize) {
  const hearing_result growing = hear_exactly([](double keys) { return keys / 400; });
  EXPECT_EQ(growing.result, ruling::floods);
  EXPECT_EQ(hear_exactly([](double keys) { return std::min(keys, 4000.0) / 400; }).result,
            ruling::bounded_slowdown);
}

TEST(Judge, MildGrowthLikeASquareRootPassesWithItsExponent) {
  for (const double exponent : {0.45, 0.5, 0.55, 0.65}) {
    const hearing_result result =
        hear_exactly([=](double keys) { return 20 * std::pow(keys / 16'000, exponent); });
    EXPECT_EQ(result.result, ruling::bounded_slowdown) << exponent;
    EXPECT_EQ(result.size, 16'000);
    EXPECT_NEAR(result.exponent.value_or(0), exponent, 1e-9);
  }
  EXPECT_EQ(hear_exactly([](double keys) { return std::log2(keys); }).exponent, std::nullopt);
}

TEST(Judge, TheSameGrowthFloodsOnceItIsNotMild) {
  EXPECT_EQ(hear_exactly([](double keys) { return 2 * std::pow(keys, 0.55); }).result, ruling::floods);
}

TEST(Judge, AMildChainFloodsThoughItsLoadVaries) {
  const curve uneven = [](double keys) { return keys / 400 * (keys == 250 || keys == 4000 ? 1 : 1.7); };
  EXPECT_EQ(hear_exactly(uneven).result, ruling::floods);
}

TEST(Judge, AFloodHasToBeWellPastThePlateauOfTheSubject) {
  judge_context context = in_process;
  context.plateau = 40;
  EXPECT_LT(hear_exactly([](double keys) { return keys / 400; }, context).result, ruling::floods);
  EXPECT_EQ(hear_exactly([](double keys) { return keys / 100; }, context).result, ruling::floods);
}

TEST(Judge, KeysThatOnlyGetLongerAreNoFlood) {
  const model longer = [](double keys, unsigned) {
    return sample{
        .cost = 10 * keys, .control = keys, .unit = keys, .key_length = static_cast<std::size_t>(keys)};
  };
  EXPECT_EQ(hear(longer).result, ruling::bounded_slowdown);
}

TEST(Judge, SlightlyLongerKeysDoNotExplainAControlThatGotFarCostlier) {
  const model warming_up = [](double keys, unsigned) {
    const double ordinary = keys / 10;
    return sample{.cost = ordinary + 8 * keys,
                  .control = ordinary,
                  .unit = ordinary,
                  .key_length = static_cast<std::size_t>(2 * std::log2(keys))};
  };
  EXPECT_EQ(hear(warming_up).result, ruling::floods);
}

TEST(Judge, AMildFloodBehindASlowProgramCountsOnlyIfItRepeats) {
  const judge_context slow_program{.plan = {{62, 250, 1000, 4000, 16'000}, 8192, 0, 1000},
                                   .table_share = 0.007};
  const curve chain = [](double keys) { return keys / 6000; };
  EXPECT_EQ(hear_exactly(chain, slow_program).result, ruling::floods);
  EXPECT_LT(hear_exactly(chain, {slow_program.plan}).result, ruling::floods);
  const model lucky = [&](double keys, unsigned instance) {
    return with_excess(chain(keys) * (1 + instance / 100.0));
  };
  EXPECT_LT(hear(lucky, slow_program).result, ruling::floods);
  EXPECT_LT(hear_exactly([](double keys) { return std::log2(keys) / 4; }, slow_program).result,
            ruling::floods);
}

TEST(Judge, ARehashInTheControlDoesNotHideAFlood) {
  const model rehashed = [](double keys, unsigned) {
    const double ordinary = keys < 100 ? 30 : 90;
    return sample{.cost = ordinary + 8 * keys, .control = ordinary, .unit = ordinary};
  };
  EXPECT_EQ(hear(rehashed).result, ruling::floods);
}

TEST(Judge, TwoSizesAreTooFew) {
  EXPECT_EQ(hear_exactly([](double keys) { return keys / 20; }, {{{250, 1000}, 250}}).result,
            ruling::bounded_slowdown);
}

TEST(Judge, ThreeUnluckySeedsInARowAreNoFlood) {
  const model unlucky = [](double keys, unsigned instance) {
    return with_excess(instance <= 3 ? keys / (20 + instance) : 0);
  };
  EXPECT_EQ(hear(unlucky).result, ruling::flat);
}

TEST(Judge, AFirstLookIsNoSecondOpinion) {
  // The first look and the first instance share a seed, which slows one size as much as the next.
  const model unlucky_at_one_size = [](double keys, unsigned instance) {
    return with_excess((instance <= 1 && keys == 250 ? 1000 : keys) / 10);
  };
  EXPECT_EQ(hear(unlucky_at_one_size).result, ruling::floods);
}

TEST(Judge, ANoisyAttackGetsMoreInstancesBeforeItsGrowthIsDenied) {
  const model lucky_at_one_size = [](double keys, unsigned instance) {
    return with_excess((instance == 1 && keys == 1000 ? 250 : keys) / 50);
  };
  judge_context context = in_process;
  EXPECT_EQ(hear(lucky_at_one_size, context).result, ruling::bounded_slowdown);
  context.has_noisy_attack = true;
  EXPECT_EQ(hear(lucky_at_one_size, context).result, ruling::floods);
}

TEST(Judge, OneRunOfAnotherInstanceConfirmsAPlateau) {
  const hearing_result result = hear_exactly([](double keys) { return std::min(keys, 250.0) / 5; });
  EXPECT_EQ(result.result, ruling::bounded_slowdown);
  EXPECT_EQ(std::ranges::count(result.asked_for, 2U, &sample::instance), 1);
}

TEST(Judge, AFailureCountsOnlyIfItKeepsComing) {
  const auto failing_up_to = [](unsigned last) {
    return hear([=](double, unsigned instance) {
      return instance <= last ? sample{.end = sample_end::failed} : with_excess(0);
    });
  };
  EXPECT_EQ(failing_up_to(most_instances).result, ruling::keeps_failing);
  EXPECT_EQ(failing_up_to(3).result, ruling::flat);
}

TEST(Judge, NoisyGrowthTakesMoreInstances) {
  const auto instances_at = [](double spread) {
    replay_source random(experiment_seed{1});
    const hearing_result result = hear([&](double keys, unsigned) {
      return with_excess(keys / 20 * (1 + spread * static_cast<double>(uniform_below(random, 1000)) / 1000));
    });
    EXPECT_EQ(result.result, ruling::floods) << spread;
    return result.instance;
  };
  EXPECT_GT(instances_at(2), instances_at(0.1));
}

TEST(Judge, ItsConstantsFitTheBudget) {
  EXPECT_GE(std::pow(flood_slowdown / sound_mean_slowdown, most_instances), 1 / risk_per_judgement);
  EXPECT_GE(tree_exponent, std::log(std::log(64) / std::log(16)) / std::log(4));
  EXPECT_GE(1 + (flood_slowdown - 1) / 4, noticeable_slowdown);
}

/// By size: the control's cost, and then the cost in each instance in turn.
using recording = std::map<std::size_t, std::vector<double>>;

hearing_result hear_recorded(const recording& costs, const judge_context& context, double unit = HUGE_VAL,
                             double noise_share = 0) {
  return hear(
      [&](double keys, unsigned instance) {
        const std::vector<double>& seen = costs.at(static_cast<std::size_t>(keys));
        return sample{.cost = seen[1 + instance % (seen.size() - 1)],
                      .control = seen[0],
                      .unit = std::min(unit, seen[0]),
                      .noise = noise_share * seen[0]};
      },
      context);
}

/// Basic blocks per miss in an open table that never clears its markers, from a few misses per instance.
const recording deletion_markers{
    {62, {45, 1372, 1544, 2398, 967, 1012}},
    {250, {46, 2302, 4152, 4032, 3986, 5333, 4371, 5458, 5785, 5547, 4126, 3320, 9498, 5334, 5663}},
    {1000,
     {45, 37896, 18095, 10930, 11655, 9111, 9556, 19299, 15792, 14290, 17238, 12125, 9178, 10483, 20018}}};

TEST(JudgeOnRecordedSamples, CPythonFloodsOnMultiplesOfItsModulus) {
  const recording instructions{{250, {3843, 23819, 23786, 23861}},
                               {1000, {3948, 85193, 85183, 85107}},
                               {4000, {3941, 329268, 329346, 329369, 329291}}};
  const hearing_result result = hear_recorded(instructions, {{{250, 1000, 4000}, 4000}});
  EXPECT_EQ(result.result, ruling::floods);
  EXPECT_NEAR(result.exponent.value_or(0), 1, 0.02);
}

TEST(JudgeOnRecordedSamples, NoisyDeletionMarkersFlood) {
  EXPECT_EQ(hear_recorded(deletion_markers, {{{62, 250, 1000}, 1000}}).result, ruling::floods);
}

TEST(JudgeOnRecordedSamples, ATreeOfLongCaseBlindKeysIsBounded) {
  const recording blocks{
      {62, {2945, 118015}}, {250, {2948, 189969, 189479, 189805}}, {1000, {2946, 220194, 220072}}};
  EXPECT_EQ(hear_recorded(blocks, {{{62, 250, 1000}, 250}}).result, ruling::bounded_slowdown);
}

// Java 17's HashMap, in nanoseconds on a busy machine. Its trees outgrow a cache between these sizes.
TEST(JudgeOnRecordedSamples, ATreeThatCachesMakeLookSteepIsNoFlood) {
  const judge_context timed{{{8192, 32'768}, 32'768}, noisy_looks};
  for (const recording& times : {recording{{8192, {3138, 4685}}, {32'768, {3946, 9966}}},
                                 recording{{8192, {1368, 3970}}, {32'768, {428, 5452}}}}) {
    EXPECT_LT(hear_recorded(times, timed, HUGE_VAL, 0.25).result, ruling::floods);
  }
}

/// Factors by which the recorded costs differ from their geometric mean: the widest noise that was seen.
class recorded_noise {
 public:
  recorded_noise() {
    for (const auto& [size, costs] : deletion_markers) {
      double logs = 0;
      std::for_each(costs.begin() + 1, costs.end(), [&](double cost) { logs += std::log(cost); });
      const double typical = std::exp(logs / static_cast<double>(costs.size() - 1));
      std::for_each(costs.begin() + 1, costs.end(), [&](double cost) { factors_.push_back(cost / typical); });
    }
  }

  double draw() { return factors_[uniform_below(random_, factors_.size())]; }
  /// A mean of at most 2, with the heaviest tail that this allows up to a chain of all keys.
  double unlucky_seed() { return 1 / (1 + static_cast<double>(uniform_below(random_, 40'000))); }

 private:
  replay_source random_{experiment_seed{7}};
  std::vector<double> factors_;
};

TEST(JudgeUnsanitized, AMillionNoisySoundCurvesGiveNoFalseAlarm) {
  recorded_noise noise;
  const std::array<curve, 4> sound{[](double) { return 0.6; }, [](double) { return 12; },
                                   [](double keys) { return 2 * std::log2(keys); },
                                   [](double keys) { return keys < 500 ? 3 : 12; }};
  std::map<ruling, int> rulings;
  std::vector<double> chain_shares;
  for (std::size_t i = 0; i < 1'000'000; ++i) {
    chain_shares.clear();
    const model subject = [&](double keys, unsigned instance) {
      while (i % 5 == 4 && chain_shares.size() <= instance) {
        // The first two are always unlucky, or hardly any curve would get past the first look.
        chain_shares.push_back(chain_shares.size() < 2 ? noise.draw() / 20 : noise.unlucky_seed());
      }
      return with_excess(i % 5 == 4 ? keys * chain_shares[instance] : sound[i % 5](keys) * noise.draw());
    };
    ++rulings[hear(subject).result];
  }
  EXPECT_EQ(rulings[ruling::flat] + rulings[ruling::bounded_slowdown], 1'000'000);
  EXPECT_GT(rulings[ruling::bounded_slowdown], 500'000);
}

TEST(Judge, NoiseDoesNotDecideOnGrowthLikeASquareRoot) {
  recorded_noise noise;
  for (int i = 0; i < 300; ++i) {
    const model cluster = [&](double keys, unsigned) {
      return with_excess(std::pow(keys, 0.55) / 10 * std::sqrt(noise.draw()));
    };
    ASSERT_EQ(hear(cluster).result, ruling::bounded_slowdown) << i;
  }
}

TEST(Judge, TheSameNoiseHidesFewFloods) {
  recorded_noise noise;
  int caught = 0;
  for (int i = 0; i < 300; ++i) {
    caught += hear([&](double keys, unsigned) { return with_excess(keys / 20 * noise.draw()); }).result ==
                      ruling::floods
                  ? 1
                  : 0;
  }
  EXPECT_GE(caught, 270);
}

}  // namespace
}  // namespace hashflood::detail::checking
