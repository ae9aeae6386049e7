#pragma once

#include <string_view>

namespace hashflood::detail::rendering {

/// The CSS of the HTML report. Its colours are those of `chart_style`.
inline constexpr std::string_view page_style = R"css(
html{color-scheme:light dark;background:var(--paper);color:var(--ink);font:16px/1.5 system-ui,sans-serif}
body{max-width:64rem;margin:0 auto;padding:1.5rem 1rem 3rem;overflow-wrap:anywhere}
h1{font-size:clamp(1.5rem,5vw,2.2rem);line-height:1.15;margin:.5rem 0}
h2{font-size:1.35rem;line-height:1.25;margin:2.5rem 0 .5rem;padding-top:1.2rem;border-top:1px solid var(--guide)}
p{max-width:48rem;margin:.6rem 0}
a{color:var(--c0)}
.lead{font-size:1.15rem}
.key,footer,summary{color:var(--quiet);font-size:.9rem}
summary{cursor:pointer}
nav ol{columns:20rem;margin:.3rem 0}
figure{margin:1.5rem 0 .3rem}
figcaption,caption{font-weight:600;text-align:left;margin-bottom:.4rem}
.panels{display:grid;gap:.8rem 2rem;grid-template-columns:repeat(auto-fit,minmax(min(100%,22rem),1fr));align-items:start}
.panels.thirds{gap:.8rem 1rem;grid-template-columns:repeat(auto-fit,minmax(min(100%,19rem),1fr))}
.panels svg{width:100%;max-width:32rem;height:auto}
.scroll{overflow-x:auto;margin:1.2rem 0}
details .scroll{margin:.4rem 0}
table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:.25rem .9rem .25rem 0;text-align:left;border-bottom:1px solid var(--guide);vertical-align:top}
th{vertical-align:bottom;border-color:var(--quiet)}
.number{text-align:right}
td.number{white-space:nowrap}
dl{display:grid;grid-template-columns:fit-content(45%) 1fr;gap:.1rem 1.2rem;margin:1rem 0}
dt{color:var(--quiet)}
dd{margin:0}
.findings{list-style:none;padding:0}
.findings li{margin:.5rem 0}
.findings div{white-space:pre-wrap;font-size:.9rem;margin-left:1.2rem}
.passed{color:var(--c2)}.failed{color:var(--c1)}.unmeasured,.skipped{color:var(--c4)}
@media (max-width:30rem){table{font-size:.8rem}th,td{padding-right:.5rem}}
@media print{html{font-size:10pt;color-scheme:light}body{max-width:none;padding:0}
nav,details.long:not([open]){display:none}
h2,figcaption,summary{break-after:avoid}svg,tr{break-inside:avoid}.scroll{overflow:visible}
.panels{grid-template-columns:1fr 1fr}.panels.thirds{grid-template-columns:1fr 1fr 1fr}
details::details-content{content-visibility:visible}}
)css";

}  // namespace hashflood::detail::rendering
