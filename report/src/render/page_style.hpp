#pragma once

#include <string_view>

namespace hashflood::detail::rendering {

/// The CSS of the HTML report. Its colours are those of `chart_style`.
inline constexpr std::string_view page_style = R"css(
html{color-scheme:light dark;background:var(--paper);color:var(--ink);font:16px/1.5 system-ui,sans-serif}
body{max-width:64rem;margin:0 auto;padding:1.5rem 1rem 3rem;overflow-wrap:anywhere}
h1{font-size:clamp(1.5rem,5vw,2.2rem);line-height:1.15;margin:.5rem 0}
h2{font-size:1.35rem;line-height:1.25;margin:1.6rem 0 .5rem;padding-top:1rem;border-top:1px solid var(--guide)}
p{max-width:48rem;margin:.6rem 0}
a{color:var(--c0)}
.lead{font-size:1.15rem}
.key,footer,summary{color:var(--quiet);font-size:.9rem}
summary{cursor:pointer}
nav ol{columns:20rem;margin:.3rem 0}
.more{border-bottom:1px solid var(--guide);padding:.35rem 0}
.more>summary{color:var(--ink);font-size:1rem;font-weight:600}
pre{font:.85rem/1.45 ui-monospace,monospace;margin:.4rem 0 .9rem;padding:.6rem .8rem;border:1px solid var(--guide);
border-radius:4px;white-space:pre-wrap}
figure{margin:1rem 0 .3rem}
figcaption,.caption{font-weight:600;margin:0 0 .4rem}
.caption{margin-top:1.2rem}
@media (min-width:52rem){.beside{display:grid;grid-template-columns:1fr 26rem;gap:2.5rem}.beside>*{min-width:0}
.beside figure{margin-top:.6rem}}
.panels{display:grid;gap:.8rem 2rem;grid-template-columns:repeat(auto-fit,minmax(min(100%,22rem),1fr));align-items:start}
.panels.thirds{gap:.8rem 1rem;grid-template-columns:repeat(auto-fit,minmax(min(100%,19rem),1fr))}
.panels svg{display:block;width:100%;max-width:28rem;height:auto}
.panels.diagrams{margin:1rem 0 0;gap:0 1.5rem;grid-template-columns:repeat(auto-fill,minmax(min(100%,19rem),1fr))}
.diagrams>div{display:grid;grid-row:span 3;grid-template-rows:subgrid;align-items:start;min-width:0}
.standing svg{align-self:end}
h3{font-size:1.05rem;margin:0 0 .3rem}
h3.s0{color:var(--c0)}h3.s1{color:var(--c1)}h3.s2{color:var(--c2)}
.diagrams p{font-size:.95rem;margin:.2rem 0 1.2rem}
.scroll{overflow-x:auto;margin:.4rem 0 1rem}
table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:.25rem .9rem .25rem 0;text-align:left;border-bottom:1px solid var(--guide);vertical-align:top}
th{vertical-align:bottom;border-color:var(--quiet)}
.number{text-align:right}
td.number{white-space:nowrap}
.number+:not(.number){padding-left:1.6rem}
dl{display:grid;grid-template-columns:fit-content(45%) 1fr;gap:.1rem 1.2rem;margin:1rem 0}
dt{color:var(--quiet)}
dd{margin:0}
.findings{list-style:none;padding:0}
.findings li{margin:.5rem 0}
.findings div{white-space:pre-wrap;font-size:.9rem;margin-left:1.2rem}
.findings pre{white-space:pre;overflow-x:auto}
.passed{color:var(--c2)}.failed{color:var(--c1)}.unmeasured,.skipped{color:var(--c4)}
@media screen and (max-width:30rem){table{font-size:.8rem}th,td{padding-right:.5rem}
.sentences{display:block}.sentences dd{margin-bottom:.4rem}
.cards thead{display:none}.cards table,.cards tbody,.cards tr{display:block;font-size:.9rem}
.cards tr{border-bottom:1px solid var(--guide);padding:.4rem 0}
.cards tr>td:nth-child(n){display:flex;justify-content:space-between;gap:1rem;border:0;padding:0;text-align:right}
.cards td::before{content:attr(data-label);color:var(--quiet);font-weight:400;text-align:left;white-space:normal}
.cards td:first-child{font-weight:600}}
@media print{html{font-size:10pt;color-scheme:light}body{max-width:none;padding:0}
nav,details.long:not([open]){display:none}
h2,figcaption,summary{break-after:avoid}svg,tr{break-inside:avoid}.scroll{overflow:visible}
.panels{grid-template-columns:1fr 1fr}.beside .panels{grid-template-columns:1fr}.panels.thirds{grid-template-columns:1fr 1fr 1fr}
details::details-content{content-visibility:visible}}
)css";

}  // namespace hashflood::detail::rendering
