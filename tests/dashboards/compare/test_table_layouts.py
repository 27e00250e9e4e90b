"""One set of results, printed in the many ways that papers and scripts print them."""

# A row of a table stays on one line.
# ruff: noqa: E501

import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

import twoheads
from twoheads_dashboards.compare.score_reading import read_scores
from twoheads_dashboards.compare.table_choices import Choices, conditions

NAMES = ["Ant", "Bee", "Cat"]
CASES = ["iris", "wine", "glass", "sonar", "heart", "yeast"]
MEANS = np.array(
    [
        [2.54, 3.19, 4.07],
        [41.5, 31.5, 52.2],
        [0.00614, 0.00852, 0.0011],
        [1220, 1630, 2080],
        [-2.91, -3.5, -1.74],
        [608, 780, 104],
    ]
)


def rows(template, cell="{}"):
    """The template for each case. It has the means a, b and c, and deviations x, y and z."""
    lines = []
    for n, means in enumerate(MEANS):
        cells = [cell(mean) if callable(cell) else cell.format(mean) for mean in means]
        spreads = [round(abs(mean) / (3 + (n + 2 * k) % 5), 5) for k, mean in enumerate(means)]
        fields = dict(zip("abcxyz", cells + spreads, strict=True))
        fields |= {"n": n + 1, "case": CASES[n], "size": [10, 30, 12][n % 3]}
        lines.append(
            re.sub(r"<(\w+)>", lambda key, of=fields: str(of.get(key[1], key[0])), template)
        )
    return "\n" + "\n".join(lines) + "\n"


def long(template):
    """The template for each case and algorithm, whose mean is m and whose deviation is s."""
    lines = (
        template.replace("<who>", who).replace("<m>", f"<{mean}>").replace("<s>", f"<{spread}>")
        for who, mean, spread in zip(NAMES, "abc", "xyz", strict=True)
    )
    return rows("\n".join(lines))


def across(template, cell="{}", separator=","):
    """The template for each algorithm, with its means on all cases as m."""
    lines = (
        template.replace("<who>", who)
        .replace("<m>", separator.join(map(cell.format, means)))
        .replace("<s>", separator.join(map(str, abs(means[::-1]) / 8)))
        for who, means in zip(NAMES, MEANS.T, strict=True)
    )
    return "\n" + "\n".join(lines) + "\n"


def power(template):
    def spell(mean):
        digits, exponent = f"{mean:.2e}".split("e")
        small = str(int(exponent)).translate(str.maketrans("0123-", "⁰¹²³⁻"))
        text = template.format(
            d=digits, e=int(exponent), s=exponent[0], n=exponent[1:], small=small
        )
        return text if "\\" in text else text.replace("-", "−")

    return spell


def tabular(body, columns="lccc"):
    return (
        "\\begin{table}\\caption{50\\% done}\n\\begin{tabular}{"
        + columns
        + "}\n"
        + body
        + "\\end{tabular}\n\\end{table}"
    )


PLAIN = "F<n>,<a>,<b>,<c>"
PAIRS = "F<n>,<a>,<x>,<b>,<y>,<c>,<z>"
HEADER = "Function,Ant,Bee,Cat"
READ_AS_THEY_ARE = {
    "rows of statistics": "No.,Metric,Ant,Bee,Cat"
    + rows("<n>,Best,<z>,<y>,<x>\n,Ave.,<a>,<b>,<c>\n,S.D.,<x>,<y>,<z>\n,Rank,3,1,2")
    + "Mean rank,,1.5,2.1,2.4\nFinal rank,,1,2,3",
    "a centred case": "Function,,Ant,Bee,Cat"
    + rows(",Best,<z>,<y>,<x>\nF<n>,Mean,<a>,<b>,<c>\n,Std Dev,<x>,<y>,<z>"),
    "a case on its last row": ",,Ant,Bee,Cat" + rows(",Mean,<a>,<b>,<c>\nF<n>,Std,<x>,<y>,<z>"),
    "a row of tests": "F,,Ant,Bee,Cat"
    + rows("f<n>,Mean,<a>,<b>,<c>\n,SD,<x>,<y>,<z>\n,Wilcoxon,,+,≈")
    + "+/≈/-,,,4/1/1,3/3/0",
    "a summary of each statistic": "Function,Stat,Ant,Bee,Cat"
    + rows("F<n>,mean,<a>,<b>,<c>\n,std,<x>,<y>,<z>")
    + "Average,mean,1,2,3\n,std,1,2,3",
    "statistics first": "Statistic,Function,Ant,Bee,Cat"
    + rows("Mean,F<n>,<a>,<b>,<c>")
    + rows("Std,F<n>,<x>,<y>,<z>"),
    "statistics as sections": HEADER
    + "\nMean"
    + rows(PLAIN)
    + "Standard deviation"
    + rows("F<n>,<x>,<y>,<z>"),
    "cases as sections": HEADER + rows("F<n>\nMean,<a>,<b>,<c>\nStd,<x>,<y>,<z>"),
    "statistics in labels": HEADER + rows("F<n>_mean,<a>,<b>,<c>\nF<n>_std,<x>,<y>,<z>"),
    "deviations in labels": HEADER + rows("<case>,<a>,<b>,<c>\n<case> (SD),<x>,<y>,<z>"),
    "a row called std": HEADER + rows(PLAIN + "\nStd,<x>,<y>,<z>"),
    "a case and its mean in one label": HEADER + rows("F<n> Mean,<a>,<b>,<c>\nStd,<x>,<y>,<z>"),
    "deviations in brackets": HEADER + rows(PLAIN + "\n,(<x>),(<y>)+,(<z>)-"),
    "deviations after a sign": HEADER + rows(PLAIN + "\n,±<x>,± <y>,±<z>"),
    "suffixes": "f,Ant_best,Ant_avg,Ant_time,Bee_best,Bee_avg,Bee_time,Cat_best,Cat_avg,Cat_time"
    + rows("F<n>,<x>,<a>,1,<y>,<b>,2,<z>,<c>,3"),
    "prefixes": "f,MeanAnt,StdAnt,MeanBee,StdBee,MeanCat,StdCat" + rows(PAIRS),
    "all means first": "f,avg Ant,avg Bee,avg Cat,sd Ant,sd Bee,sd Cat"
    + rows(PLAIN + ",<x>,<y>,<z>"),
    "brackets": "f,Ant (median),Ant (IQR),Bee (median),Bee (IQR),Cat (median),Cat (IQR)"
    + rows(PAIRS),
    "a repeated title": "f,Ant,Time (s),Bee,Time (s),Cat,Time (s)" + rows(PAIRS),
    "a column of signs": "f,Ant,±,Bee,±,Cat,±" + rows(PAIRS),
    "columns of marks": "f,Ant,Bee,,Cat," + rows("F<n>,<a>,<b>,+,<c>,-"),
    "two headings": ",Ant,,Bee,,Cat,\nFunction,Mean,Std,Mean,Std,Mean,Std" + rows(PAIRS),
    "centred headings": "Instance,,,Ant,,,Bee,,,Cat,\n,BKS,Best,Avg,T(s),Best,Avg.,T(s),Best,Avg,T(s)"
    + rows("p<n>,<size>,<x>,<a>,1,<y>,<b>,2,<z>,<c>,3"),
    "uneven headings": "Instance,n,Ant,Bee,,Cat,,\n,,,Best,Avg,Best,Avg,Time"
    + rows("p<n>,<size>,<a>,<y>,<b>,<z>,<c>,3"),
    "headings with tests": "f,Ant,,Bee,,,Cat,,\n,Mean,Std,Mean,Std,p,Mean,Std,p"
    + rows("F<n>,<a>,<x>,<b>,<y>,0.01,<c>,<z>,0.2"),
    "measures on top": "f,Mean,,,Std,,\n,Ant,Bee,Cat,Ant,Bee,Cat" + rows(PLAIN + ",<x>,<y>,<z>"),
    "families on top": ",Baselines,,Ours\nData set,Ant,Bee,Cat" + rows("<case>,<a>,<b>,<c>"),
    "one measure below": HEADER
    + "\n,Mean±Std,Mean±Std,Mean±Std"
    + rows("F<n>,<a>±<x>,<b>±<y>,<c>±<z>"),
    "sources below": HEADER + "\n,[12],[7],(ours)" + rows(PLAIN),
    "three headings": ",Old,,,,New,\n,Ant,,Bee,,Cat,\nf,Mean,SD,Mean,SD,Mean,SD" + rows(PAIRS),
    "a pivot of pandas": ",mean,mean,mean,std,std,std\nalgorithm,Ant,Bee,Cat,Ant,Bee,Cat\nfunction,,,,,,"
    + rows(PLAIN + ",<x>,<y>,<z>"),
    "a title over two headings": "Table 3. Errors, 51 runs\n\nf,Ant,,Bee,,Cat,\n,Mean,Std,Mean,Std,Mean,Std"
    + rows(PAIRS),
    "sizes": "Instance,|V|,|E|,n,#Features,No. of classes,Ant,Bee,Cat"
    + rows("g<n>,<size>,<size>0,<n>,7,2,<a>,<b>,<c>"),
    "optima": "Instance,Optimal,f*,LB,Best known,Ant,Bee,Cat,Gap (%)"
    + rows("g<n>,<x>,<x>,<y>,<y>,<a>,<b>,<c>,<z>"),
    "a size at the end": "Problem,Ant,Bee,Cat,D" + rows(PLAIN + ",<size>"),
    "numbers and names": "No,Name,Dim,Range,Ant,Bee,Cat"
    + rows('<n>,<case>,30,"[-5,5]",<a>,<b>,<c>'),
    "families of cases": "Type,Which,Ant,Bee,Cat"
    + rows(",<case>,<a>,<b>,<c>").replace(",iris", "easy,iris").replace(",sonar", "hard,sonar"),
    "a case in several sizes": "Problem,M,Ant,Bee,Cat"
    + rows(",<size>,<a>,<b>,<c>")
    .replace(",10,2.54", "P1,10,2.54")
    .replace(",10,1220", "P2,10,1220"),
    "sections": HEADER + "\nUnimodal functions" + rows(PLAIN).replace("F4", "Multimodal\nF4"),
    "sizes as sections": HEADER
    + "\nD = 10"
    + rows("F<size>,<a>,<b>,<c>").replace("F10,1220", "D = 30\nF10,1220"),
    "halves side by side": f"{HEADER},{HEADER}\n"
    + "\n".join(map(",".join, np.reshape(rows(PLAIN).split(), (2, 3)).T)),
    "runs in rows": "Function,Run,Ant,Bee,Cat" + rows("F<n>,1,<a>,<b>,<c>\nF<n>,2,<a>,<b>,<c>"),
    "marks": HEADER + rows("F<n>,<a>,<b> (<y>) −,<c>≈"),
    "only marks of loss": HEADER + rows("F<n>,<a>,<b>-,<c>-"),
    "spaced exponents": HEADER + rows(PLAIN, power("{d}E {s} {n}")),
    "dashes in exponents": HEADER + rows(PLAIN, power("{d}E{s}{n}")).replace("−", "–"),
    "powers of ten": HEADER + rows(PLAIN, power("{d} × 10^{e}")),
    "raised powers": HEADER + rows(PLAIN, power("{d}·10{small} ± 1.0·10⁻²")),
    "flattened powers": HEADER + rows(PLAIN, power("{d} × 10{e}")),
    "shared exponents": HEADER + rows(PLAIN, power("({d} ± 0.12)e{e}")),
    "pasted": "Function Ant Bee Cat" + rows("F<n> <a> <b> <c>", power("{d}E {s} {n}")),
    "pasted with marks": "Function Ant Bee Cat"
    + rows("F<n> <a> ± <x> <b> ± <y> + <c> (<z>) −", power("{d} × 10{e}")),
    "pasted with loose signs": "Function Ant Bee Cat"
    + rows("F<n> <a> <b> <c>", "{:.2E}").replace(" -", " − "),
    "pasted rows of statistics": "Function Ant Bee Cat"
    + rows("F<n> Mean <a> <b> <c>\nStd. Dev. <x> <y> <z>"),
    "pasted with two headings": "Function Ant Bee Cat\nMean Std Mean Std Mean Std"
    + rows(PAIRS).replace(",", " "),
    "pasted with long names": "Dataset Ant Bee Cat"
    + rows("<case> <a> <b> <c>").replace("wine", "red wine"),
    "saved by R": '"Ant" "Bee" "Cat"' + rows('"<case>" <a> <b> <c>'),
    "Markdown": "# Results\n\nSome text, with | a bar.\n\nData | [Ant](a.md) | `Bee` | **Cat**\n--- | :-: | --: | ---"
    + rows("<case> | **<a>** ± <x> | _<b>_<sup>†</sup> | <b ><c></b><br>(<z>)")
    + "\nBold is best.",
    "Markdown from a PDF": "| Function | Ant |  | Bee |  | Cat |  |\n| :-- | :-- | :-- | :-- | :-- | :-- | :-- |\n|  | Mean | Std | Mean | Std | Mean | Std |"
    + rows(
        r"| $f_{<n>}$ | $\mathbf{<a>}$ | <x> | $<b>(+)$ | <y> | $<c>$ | <z> |",
        lambda mean: " ".join(f"{mean:.2E}").replace("E", r"\mathrm{E}"),
    ),
    "a grid of text": "+---+---+\n| f | Ant | Bee | Cat |\n+===+===+"
    + rows("| F<n> | <a> | <b> | <c> |\n+---+---+"),
    "booktabs": tabular(
        r"\toprule Data & Ant~\cite{a} & \textsc{Bee} & {\bf Cat} \\ \midrule % 1 & 2"
        + rows(
            r"\texttt{<case>} & $\mathbf{<a>} \pm <x>$ & \underline{<b>}$^{\dagger}$ & \cellcolor[gray]{0.9}<c>{\tiny$\pm$<z>} \\[2pt]"
        )
        + r"\midrule Avg.\ rank & 1 & 2 & 3 \\ \bottomrule",
        r"@{}l*{3}{p{2cm}}@{}",
    ),
    "multicolumn": tabular(
        r"\hline\multirow{2}{*}{Function} & \multicolumn{2}{c|}{Ant} & \multicolumn{2}{c|}{\textbf{Bee}} & \multicolumn{2}{c}{Cat} \\ \cmidrule(lr){2-3}\cline{4-7}"
        "\n"
        r"& $\mu$ & $\sigma$ & $\mu$ & $\sigma$ & $\mu$ & $\sigma$ \\ \hline \multicolumn{7}{c}{Unimodal} \\"
        + rows(
            "$f_{<n>}$ & $<a>$ & <x>\n & $<b>$ & <y> & $<c>$ & <z> \\\\ \\hline",
            power("{d} \\times 10^{{{e}}}"),
        )
    ),
    "multirow": tabular(
        r"F & & Ant & Bee & Cat \\"
        + rows(
            r"\multirow{2}*{F<n>} & Mean & \num{<a>} & \textcolor{red}{<b>} & \best{<c>} \\"
            "\n"
            r" & Std & <x> & <y> & <z> \\ \cline{2-5}"
        )
    ),
    "deviations as subscripts": tabular(
        r" & Ant & Bee & Cat \\"
        + rows(
            r"ZDT<n> & \cellcolor{gray95}$ <a>_{ 1.2e-03}$ & $<b>_{\pm <y>}$ & <c>\textsubscript{<z>} \\",
            "{:.2e}",
        )
    ),
    "cells of two lines": tabular(
        r"f & \begin{tabular}[c]{@{}c@{}}Ant\end{tabular} & \makecell{Bee} & \rotatebox{90}{Cat} \\"
        + rows(
            r"F<n> & \makecell[r]{<a> \\ (<x>)} & \begin{tabular}{c}<b>\\ $\pm$<y>\end{tabular} & <c>(<z>)$\approx$ \\"
        )
    ),
    "a tabular's body": r"f & Ant & Bee & Cat \\"
    + rows(r"F<n> & <a> & <b> & <c> \\").replace("& -", "& $-$"),
    "joined words": "f,AntMean,Antstd,Beemean,Beestd,CatMean,CatStd" + rows(PAIRS),
    "merged cells through pandas": "f,Ant,Unnamed: 2,Bee,Bee.1,Cat,Unnamed: 6\n,Mean,Std,Mean,Std,Mean,Std"
    + rows(PAIRS),
    "pairs and letters": HEADER + rows("F<n>,<a>/<x>,<b> ab,<c>", "{:.2e}"),
    "tests under the cases": HEADER
    + rows(PLAIN)
    + "#Wins,3,1,2\nWilcoxon p,,0.1,0.2\nTime (s),12,14,9",
    "titles over repeated headings": f"D=10\n{HEADER}"
    + rows("F<size>,<a>,<b>,<c>").replace("F10,1220", f"D=30\n{HEADER}\nF10,1220"),
    "a pasted caption": "Table 2 Mean errors\nData Ant Bee Cat" + rows("<case> <a> <b> <c>"),
    "budgets and sizes": "Problem,N,M,FE,Ant,Bee,Cat" + rows("F<n>,100,3,10000,<a>,<b>,<c>"),
    "remarks that are measures": "#,Ant,Bee,Cat,Remarks"
    + rows("<n>,<a>,<b>,<c>").strip().join(["\n", ",best"]),
    "numbers in braces": tabular(
        r"f & Ant & Bee & Cat \\" + rows(r"F<n> & <a>{\tiny 3} & <b>\std{<y>} & \res{<c>}{0.5} \\")
    ),
    "statistics beside an index": ",Function,Stat,Ant,Bee,Cat"
    + rows("<n>0,F<n>,Best,<x>,<y>,<z>\n<n>1,F<n>,Mean,<a>,<b>,<c>"),
    "labels last": "Ant,Bee,Cat,Index,Function"
    + rows("<a>,<b>,<c>,Mean,F<n>\n<x>,<y>,<z>,Std,F<n>"),
    "pasted titles of several words": "Data set Ant Bee Cat\n"
    + "Mean (Std Dev) " * 3
    + rows("<case> <a> (<x>) <b> (<y>)− <c> (<z>)≈"),
    "in a fence": f"```csv\n{HEADER}" + rows(PLAIN) + "```",
    "a tabular on one line": tabular(
        r"f & Ant & Bee & Cat \\" + rows(r"F<n> & <a> & <b> & <c> \\").replace("\n", " ")
    ),
    "an author's shades": tabular(
        r"f & Ant & Bee & Cat \\" + rows(r"F<n> & \cc{20}<a> & \heat{0.7}{<b>} & \B <c> \\")
    ),
    "a long table with a total": "method,function,runs,error"
    + long("<who>,F<n>,25,<m>")
    + "Total,,450,7",
    "colours of a terminal": "\x1b[1m| f | Ant | Bee | Cat |\x1b[0m\n|-|-|-|-|"
    + rows("| F<n> | <a> | <b> | <c> |"),
    "a long summary": "Function,Algorithm,Best,Worst,Mean,Std"
    + long("F<n>,<who>,<s>,<s>,<m>,<s>").replace("\nF1,Bee", "\n,Bee"),
    "a long summary of a paper": "Function,,Best,Avg.,Std,Time"
    + rows("F<n>,Ant,<x>,<a>,<x>,1\n,Bee,<y>,<b>,<y>,2\n,Cat,<z>,<c>,<z>,3"),
    "long rows of statistics": "algorithm,function,stat,value"
    + long("<who>,F<n>,mean,<m>\n<who>,F<n>,sd,<s>"),
    "long with sizes": "algorithm,problem,D,run,error"
    + long("<who>,P,<n>0,1,<m>\n<who>,P,<n>0,2,<m>"),
    "long with outcomes": "algorithm,case,seed,evaluations,nodes,error"
    + long("<who>,F<n>,1,100,<s>,<m>\n<who>,F<n>,2,200,7,<m>"),
    "long with counted runs": "algorithm,case,iteration,error"
    + long("<who>,F<n>,1,<m>\n<who>,F<n>,2,<m>"),
}

NEED_A_FLAG = {
    "checkpoints with no runs": (
        "--where epoch=20",
        "model,dataset,epoch,loss" + long("<who>,<case>,10,9<s>\n<who>,<case>,20,<m>"),
    ),
    "budgets that differ": (
        "--where FEs=last",
        "algorithm,function,seed,FEs,error"
        + long("<who>,F<n>,1,100,9999\n<who>,F<n>,1,<size>000,<m>"),
    ),
    "iterations": (
        "--where iteration=2",
        "algorithm,case,iteration,error" + long("<who>,F<n>,1,9999\n<who>,F<n>,2,<m>"),
    ),
    "checkpoints by any name": (
        "--where 'Zeit (s)=60'",
        "algorithm,case,Zeit (s),cost" + long("<who>,F<n>,10,9999\n<who>,F<n>,60,<m>"),
    ),
    "wide checkpoints": (
        "--where FEs=1e5",
        "Function,FEs,Ant,Bee,Cat" + rows("F<n>,1e3,9999,9998,9997\n,1e5,<a>,<b>,<c>"),
    ),
    "irregular checkpoints": (
        "--where calls=last",
        "algorithm,function,run,calls,error"
        + long("<who>,F<n>,1,<size>00<n>,<m>\n<who>,F<n>,1,<n>,9999"),
    ),
    "statistics by any name": (
        "--where Index=MBF",
        "f,Index,Ant,Bee,Cat" + rows("F<n>,MBF,<a>,<b>,<c>\nF<n>,SDF,<x>,<y>,<z>"),
    ),
    "other algorithms below": (
        "--where table=1",
        HEADER + rows(PLAIN) + "Function,Cat,Bee,Dog" + rows("G<n>,<x>,<y>,<z>"),
    ),
    "sizes over two headings": (
        "--score 'D=10 Mean'",
        ",D=10,,,,,,D=30,,,,,\n"
        + ",Ant,,Bee,,Cat," * 2
        + "\nf"
        + ",Mean,Std" * 6
        + rows(PAIRS + ",1,2,3,4,5,6"),
    ),
    "checkpoints beside an index": (
        "--where FEs=200",
        "No.,Function,FEs,Ant,Bee,Cat"
        + rows("<n>0,F<n>,100,9999,9998,9997\n<n>1,F<n>,200,<a>,<b>,<c>"),
    ),
    "a case with no mean": (
        "--skip-incomplete",
        "f,,Ant,Bee,Cat" + rows("F<n>,Mean,<a>,<b>,<c>\n,Std,<x>,<y>,<z>") + "F7,Std,1,2,3",
    ),
    "pasted names with spaces": (
        "--algorithms A1,A2,A3",
        "Function Ant Colony Bee Cat" + rows("F<n> <a> <b> <c>"),
    ),
    "a table that is continued": (
        "--where table=each",
        tabular(
            r"f & Ant & Bee & Cat \\"
            + rows(r"F<n> & <a> & <b> & <c> \\").replace(
                "F4", r"\end{tabular} \begin{tabular*}{\textwidth}{lccc} f & Ant & Bee & Cat \\ F4"
            )
        ),
    ),
    "a setting": (
        "--where noise=0.5",
        "algorithm,case,run,noise,error" + long("<who>,F<n>,1,0.5,<m>\n<who>,F<n>,1,0.1,<s>"),
    ),
    "a wide setting": (
        "--where noise=0.5",
        "case,noise,Ant,Bee,Cat" + rows("F<n>,0.5,<a>,<b>,<c>\nF<n>,0.1,<x>,<y>,<z>"),
    ),
    "a kind of row": (
        "--where '2=it'\"'\"'s $1'",
        "case,,Ant,Bee,Cat" + rows("F<n>,it's $1,<a>,<b>,<c>\nF<n>,other,<x>,<y>,<z>"),
    ),
    "rows with no label": ("--where occurrence=1", HEADER + rows(PLAIN + "\n,<x>,<y>,<z>")),
    "two measures in rows": (
        "--score IGD",
        "Problem,Indicator,Ant,Bee,Cat" + rows("F<n>,IGD,<a>,<b>,<c>\n,HV,<x>,<y>,<z>"),
    ),
    "two measures in columns": (
        "--score Acc",
        "Data,Ant,,Bee,,Cat,\n,Acc,F1,Acc,F1,Acc,F1" + rows(PAIRS),
    ),
    "two measures as suffixes": (
        "--score rmse",
        "Data,Ant_rmse,Ant_mae,Bee_rmse,Bee_mae,Cat_rmse,Cat_mae" + rows(PAIRS),
    ),
    "measures in rows and columns": (
        "--score IGD",
        "f,,Ant,,Bee,,Cat,\n,,Mean,SD,Mean,SD,Mean,SD"
        + rows("F<n>,IGD,<a>,<x>,<b>,<y>,<c>,<z>\n,HV,1,2,3,4,5,6"),
    ),
    "sizes on top": (
        "--score D=10",
        "f,D=10,,,D=30,,\n,Ant,Bee,Cat,Ant,Bee,Cat" + rows(PLAIN + ",<x>,<y>,<z>"),
    ),
    "two long measures": (
        "--score 'mean gap'",
        "solver,instance,mean gap,mean violation" + long("<who>,p<n>,<m>,<s>"),
    ),
    "measures that algorithms call differently": (
        "--score Avg,Obj",
        "f,Ant,,Bee,,Cat,\n,Avg,Time,Avg,Time,Obj,Time" + rows(PAIRS),
    ),
    "untitled long columns": ("--algorithms Ant,Bee,Cat", "who,what,time" + long("<who>,x<n>,<m>")),
    "untitled deviations": ("--algorithms Ant,Bee,Cat", "f,Ant,,Bee,,Cat," + rows(PAIRS)),
    "no header": ("--algorithms A1,A2,A3", rows(PLAIN)),
    "transposed": ("--transpose", "Method," + ",".join(CASES) + ",Avg." + across("<who>,<m>,7")),
    "transposed statistics": (
        "--transpose",
        "Algorithm,,F1,F2,F3,F4,F5,F6" + across("<who>,Mean,<m>\n,Std,<s>"),
    ),
    "transposed with two headings": (
        "--transpose",
        "Algorithm,F1,,F2,,F3,,F4,,F5,,F6,\n" + ",mean,std" * 6 + across("<who>,<m>", "{},0.5"),
    ),
    "transposed runs": (
        "--transpose",
        "algorithm,seed,F1,F2,F3,F4,F5,F6" + across("<who>,1,<m>\n<who>,2,<m>"),
    ),
    "transposed with optima": (
        "--transpose",
        ",F1,F2,F3,F4,F5,F6\nOptimum,0,0,0,0,-5,0" + across("<who>,<m>"),
    ),
    "an empty case": ("--skip-incomplete", HEADER + "\nF0,,," + rows(PLAIN)),
    "a first case that failed": (
        "--skip-incomplete",
        HEADER + "\nF0,1.5,OOM," + rows(PLAIN) + "F7,-,N/A,2",
    ),
    "a missing long row": (
        "--skip-incomplete",
        "algorithm,case,score" + long("<who>,F<n>,<m>") + "Ant,F7,1",
    ),
    "two tables": (
        "--where table=1",
        "|f|Ant|Bee|Cat|\n|-|-|-|-|"
        + rows("|F<n>|<a>|<b>|<c>|")
        + "\n|f|Ant|Bee|Cat|\n|-|-|-|-|"
        + rows("|F<n>|<x>|<y>|<z>|"),
    ),
    "thousands": ("--decimal point", "f\tAnt\tBee\tCat" + rows("F<n>\t<a>\t<b>\t<c>", "{:,g}")),
}

OFFER = re.compile(
    r"""(?:(?:(?<=\S) (?=--))?--(?:transpose|skip-incomplete|\w+ (?:'[^']*'|"'"|[^\s'"])+))+"""
)


def offered(message):
    return [offer.strip() for offer in OFFER.findall(message)]


def choices_of(flags):
    """What the command makes of these flags."""
    words = iter(shlex.split(flags))
    given = {}
    for word in words:
        key = word[2:].replace("-", "_")
        given[key] = key in ("transpose", "skip_incomplete") or next(words)
    algorithms = [given.pop("algorithms")] if "algorithms" in given else []
    return Choices(algorithms, where=conditions(given.pop("where", None)), **given)


@pytest.fixture
def read(tmp_path):
    def read(text, flags=""):
        (tmp_path / "t").write_text(text)
        return read_scores(tmp_path / "t", choices_of(flags))

    return read


@pytest.mark.parametrize("kind", READ_AS_THEY_ARE)
def test_a_table_is_read_as_it_is_printed(read, kind, caplog):
    found = read(READ_AS_THEY_ARE[kind])
    assert (found.algorithms, found.scores.tolist()) == (NAMES, MEANS.tolist())
    assert not re.search("perhaps|--transpose", caplog.text)


@pytest.mark.parametrize("kind", NEED_A_FLAG)
def test_a_refusal_offers_the_flag_that_settles_it(read, kind):
    flag, text = NEED_A_FLAG[kind]
    with pytest.raises(twoheads.InputError) as refusal:
        read(text)
    offers = offered(str(refusal.value))
    assert flag in offers
    found = read(text, flag)
    assert found.scores.tolist() == MEANS.tolist()
    assert found.algorithms == (["A1", "A2", "A3"] if "A1" in flag else NAMES)
    for offer in offers:
        read(text, offer)


@pytest.mark.parametrize(
    ("flag", "text"),
    [
        ("--algorithms Ant,Bee,Cat", "f,Städte,Ant,Bee,Cat" + rows("F<n>,<size>,<a>,<b>,<c>")),
        ("--algorithms Ant,Bee,Cat", "f,Ref. value,Ant,Bee,Cat" + rows("F<n>,<c>,<a>,<b>,<c>")),
        ("--algorithms Ant,Bee,Cat", "f,Z,Ant,Bee,Cat" + rows("F<n>,<c>,<a>,<b>,<c>")),
        ("--score MBF", HEADER + rows("F<n> MBF,<a>,<b>,<c>\nF<n> SDF,<x>,<y>,<z>")),
        (
            "--where Task=late",
            "f,Task,Ant,Bee,Cat" + rows("F<n>,early,<x>,<y>,<z>\nF<n>,late,<a>,<b>,<c>"),
        ),
        ("--where 'Function!=Siege'", HEADER + rows(PLAIN) + "Siege,3,1,2"),
        (
            "--transpose",
            "Model,Year,p,q,r,s,t,u,Mean rank" + across("<who>,2019,<m>,2"),
        ),
        ("--score NMI", "f,Ant NMI,Ant ARI,Bee NMI,Bee ARI,Cat NMI,Cat ARI" + rows(PAIRS)),
        ("--transpose", ",p,q,r,s,t,u" + across("<who>,<m>")),
        ("--score NMI", "f,NMI_Ant,ARI_Ant,NMI_Bee,ARI_Bee,NMI_Cat,ARI_Cat" + rows(PAIRS)),
        ("--score moy", "f,Ant moy,Ant é-t,Bee moy,Bee é-t,Cat moy,Cat é-t" + rows(PAIRS)),
        ("--score '平均'", "f,Ant平均,Ant偏差,Bee平均,Bee偏差,Cat平均,Cat偏差" + rows(PAIRS)),
        ("--score 5k", "f,Ant@5k,Ant@1k,Bee@5k,Bee@1k,Cat@5k,Cat@1k" + rows(PAIRS)),
        ("--score Schnitt", HEADER + rows("Schnitt F<n>,<a>,<b>,<c>\nStreuung F<n>,<x>,<y>,<z>")),
        ("--where 'Function!=Platz'", HEADER + "\nPlatz,1,2,3" + rows(PLAIN)),
        ("--where 'Function!=Gesamt'", HEADER + "\nGesamt,311.5,406.9,373.1" + rows(PLAIN)),
        (
            "--where 'f!=Plaats'",
            "f,Ant,Bee,Cat" + rows("<case>,<a>,<b>,<c>") + "Plaats,1.67,2,2.33",
        ),
        (
            "--where 'f!=Victoires'",
            "f,Ant,Bee,Cat" + rows("<case>,<a>,<b>,<c>") + "Victoires,4,0,2",
        ),
        ("--algorithms Ant,Bee,Cat", "f,Óptimo,Ant,Bee,Cat" + rows("F<n>,<x>,<a>,<b>,<c>")),
        ("--algorithms Ant,Bee,Cat", "f,Ant,Zeit,Bee,Zeit.1,Cat,Zeit.2" + rows(PAIRS)),
        ("--algorithms Ant,Bee,Cat", HEADER + ",Δ" + rows(PLAIN + ",<x>")),
        (
            "--algorithms Ant,Bee,Cat",
            HEADER
            + ",Mejor"
            + "".join(f"\nF{n},{a},{b},{c},{min(a, b, c)}" for n, (a, b, c) in enumerate(MEANS)),
        ),
        (
            "--algorithms Ant,Bee,Cat --score NMI",
            "system,problem,NMI,ARI" + long("<who>,F<n>,<m>,<s>"),
        ),
        (
            "--algorithms Ant,Bee,Cat --score NMI",
            "dataset,name,NMI,ARI" + long("F<n>,<who>,<m>,<s>"),
        ),
    ],
)
def test_a_doubt_is_told_with_the_flag_that_settles_it(read, caplog, flag, text):
    read(text)
    assert flag in offered(caplog.text)
    caplog.clear()
    found = read(text, flag)
    assert (found.algorithms, found.scores.tolist()) == (NAMES, MEANS.tolist())
    assert flag not in caplog.text


@pytest.mark.parametrize(
    "names",
    [
        ["DE/best/1", "DE/rand/1", "DE/best/2"],
        ["Best fit", "Worst fit", "First fit"],
        ["Min-Min", "Max-Min", "k-means"],
        ["B", "C", "D"],
        ["M", "N", "SD"],
        ["V1", "V2", "V3"],
        ["10", "20", "50"],
        ["mean", "median", "kNN"],
        ["Optimal transport", "Branch and bound", "A*"],
    ],
)
def test_an_algorithm_may_be_named_like_something_else(read, names):
    found = read(",".join(["case", *names]) + rows("<case>,<a>,<b>,<c>"))
    assert (found.algorithms, found.scores.tolist()) == (names, MEANS.tolist())


@pytest.mark.parametrize("names", ["Ant,Bee,Cat", "10,20,50", "1,2,3"])
@pytest.mark.parametrize(
    "text",
    [
        "dataset,contender,acc,f1" + long("<case>,<who>,<m>,<s>"),
        "dataset,fold,contender,acc,f1"
        + long(
            "<case>,1,<who>,<m>,<s>\n<case>,2,<who>,<m>,<s>\n<case>,3,<who>,<m>,<s>\n<case>,4,<who>,<m>,<s>"
        ),
        "system,corpus,acc,chrF,TER" + long("<who>,<case>,<m>,<s>,<s>1"),
        "Instanz,Verfahren,Lauf,acc,Dauer" + long("x<n>,<who>,0,<m>,<s>\nx<n>,<who>,1,<m>,<s>"),
        ",dataset,acc,ARI,clf" + long("<n><s>,<case>,<m>,<s>,<who>"),
        "function,dim,heuristic,acc,ERT" + long("F<size>,<n>0,<who>,<m>,<s>"),
        "dataset,k,acc,f1" + long("<case>,<who>,<m>,<s>"),
    ],
    ids=lambda text: text.split()[0],
)
def test_an_unknown_column_may_name_the_algorithms(read, text, names):
    for usual, name in zip(NAMES, names.split(","), strict=True):
        text = text.replace(usual, name)
    flags = f"--algorithms {names} --score acc"
    with pytest.raises(twoheads.InputError) as refusal:
        read(text)
    assert flags in offered(str(refusal.value))
    assert "--where" in str(refusal.value)
    found = read(text, flags)
    assert (found.algorithms, found.scores.tolist()) == (names.split(","), MEANS.tolist())


def test_a_count_of_runs_does_not_hide_another_column(read):
    text = "f,Lauf,Art,Ant,Bee,Cat" + rows(
        "\n".join(f"F<n>,{run},{kind},<a>,<b>,<c>" for run in "12" for kind in "pqr")
    )
    with pytest.raises(twoheads.InputError, match="their mean may mean nothing"):
        read(text, "--algorithms Ant,Bee,Cat")


def test_a_further_column_of_a_long_table_makes_cases_with_a_warning(read, caplog):
    text = "Problème,method,Mesure,value" + long("p<n>,<who>,durée,<s>\np<n>,<who>,prix,<m>")
    read(text)
    assert read(text, offered(caplog.text)[0]).scores.tolist() == MEANS.tolist()


def test_a_column_that_has_nothing_of_the_scores_is_doubted(read, caplog):
    read(
        "data,IR,a,b,c\np,1.8,91.2,92.0,90.1\nq,9.1,71.5,73.1,70.2\nr,2.5,84.0,83.1,85.5\ns,15.4,66.1,68.0,65.2"
    )
    assert "--algorithms a,b,c" in offered(caplog.text)


def test_a_transposed_table_may_name_its_algorithms_last(read):
    found = read("F1,F2,F3,F4,F5,F6," + across("<m>,<who>"), "--transpose")
    assert (found.algorithms, found.scores.tolist()) == (NAMES, MEANS.tolist())


def test_numbers_that_only_braces_part_do_not_run_together(read):
    with pytest.raises(twoheads.InputError, match="'20/2' is not a number"):
        read(tabular(r"f & a & b \\ x & 1 & \mine{20}2 \\ y & 1 & 3"))


def test_cases_may_be_named_like_measures(read):
    assert len(read("case,a,b\nMax cut,1,2\nMin cut,3,1\nMax flow,5,9\nMin flow,2,2").scores) == 4


def test_titles_that_a_release_gave_as_names_stay_so(read):
    text = "f,Ant mean,Ant SD,Bee mean,Bee SD,Cat mean,Cat SD" + rows(PAIRS)
    assert read(text).algorithms == ["Ant mean", "Bee mean", "Cat mean"]
    assert read(text, "--score mean").algorithms == NAMES


def test_flags_overrule_every_guess(read):
    text = 'f,D,Optimal,"de(1,2)",Bee' + rows("F<n>,<size>,<a>,<b>,<c>")
    found = read(text, "--algorithms 'optimal, de(1,2),Bee' --where D!=30")
    assert found.algorithms == ["Optimal", "de(1,2)", "Bee"]
    assert found.scores.tolist() == MEANS[[0, 2, 3, 5]].tolist()


@pytest.mark.parametrize(
    "text",
    [
        "f,,Ant,Bee,Cat" + rows("F<n>,Mean,<x>,<y>,<z>\n,Best,<a>,<b>,<c>"),
        "f,Ant,,Bee,,Cat,\n,Best,Mean,Best,Mean,Best,Mean" + rows(PAIRS),
        "f,Ant_best,Ant_mean,Bee_best,Bee_mean,Cat_best,Cat_mean" + rows(PAIRS),
        "method,f,mean,best" + long("<who>,F<n>,<s>,<m>"),
    ],
)
def test_score_picks_another_measure_than_the_mean(read, text):
    found = read(text, "--score BEST")
    assert (found.scores.tolist(), found.measure.lower()) == (MEANS.tolist(), "best")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--algorithms Ant,Bea", "no algorithm 'Bea'; did you mean 'Bee'"),
        ("--algorithms F1,F2", "in its rows. Add --transpose"),
        ("--algorithms ,", "names no algorithm"),
        ("--score median", "no column or row is 'median'"),
        ("--where Funktion=F1", "did you mean 'Function'"),
        ("--where Function=G", "no row has 'G'"),
        ("--where Function", "takes COLUMN=VALUE"),
    ],
)
def test_a_flag_that_fits_nothing_is_refused(read, flags, message):
    with pytest.raises(twoheads.InputError, match=message):
        read(HEADER + rows(PLAIN), flags)


def test_a_workbook_has_merged_headings_and_several_sheets(tmp_path, caplog):
    book = openpyxl.Workbook()
    for line in (HEADER + rows("F<n>,<x>,<y>,<z>")).split():
        book.active.append(line.split(","))
    sheet = book.create_sheet("30 D")
    for line in READ_AS_THEY_ARE["two headings"].split():
        sheet.append(line.split(","))
    sheet.merge_cells("B1:C1")
    book.save(tmp_path / "t.xlsx")
    read_scores(tmp_path / "t.xlsx", Choices())
    (offer,) = offered(caplog.text)
    assert read_scores(tmp_path / "t.xlsx", choices_of(offer)).scores.tolist() == MEANS.tolist()


def test_encoding_names_a_charset(tmp_path):
    (tmp_path / "t").write_text("f, Пчела, Жук\nx,1,2\ny,2,3", "cp1251")
    assert twoheads.compare(tmp_path / "t", encoding="cp1251")["algorithms"] == ["Пчела", "Жук"]


def test_tables_in_memory_take_the_same_choices():
    wide = pd.DataFrame(MEANS, CASES, NAMES)
    ends = wide.rename_axis("case").reset_index().melt("case", var_name="algorithm").assign(step=9)
    steps = pd.concat([ends.assign(step=1, value=9999), ends]).assign(time=1.5)
    expected = twoheads.compare(wide)["wilcoxon"]
    for table, choices in [
        (wide.T, {"transpose": True}),
        (wide.assign(Dog=1), {"algorithms": NAMES}),
        (pd.concat([wide, pd.DataFrame({"Ant": [1]}, ["new"])]), {"skip_incomplete": True}),
        (pd.concat({"mean": wide, "std": wide / 7}, axis=1).swaplevel(axis=1), {}),
        (steps, {"where": {"step": 9}, "score": "value"}),
        (pl.DataFrame(steps.to_dict("list")), {"where": ["step=last"]}),
    ]:
        assert twoheads.compare(table, **choices)["wilcoxon"] == expected


def test_a_shell_takes_an_offered_flag_as_it_is_printed(lab):
    lab.write("t.csv", NEED_A_FLAG["a kind of row"][1])
    with pytest.raises(twoheads.InputError) as refusal:
        twoheads.compare(lab.folder / "t.csv")
    program = shlex.quote(str(Path(sys.executable).with_name("twoheads")))
    offer = next(one for one in offered(str(refusal.value)) if one.startswith("--where"))
    line = f"{program} compare t.csv {offer}"
    done = subprocess.run(["sh", "-c", line], cwd=lab.folder, capture_output=True, text=True)
    assert done.stdout.startswith("Read 3 algorithms on 6 cases")


def test_the_command_says_what_it_read_and_takes_every_flag(lab):
    lab.write(
        "t.csv",
        "Method,D,,F1,F2,F3,F4,F5,F6,F7"
        + across("<who>,10,Best,<m>,-\n,,Mean,<s>,-\n,30,Best,<s>,1\n,,Mean,<s>,1"),
    )
    flags = "--transpose --where D=10 --score best --algorithms Ant,Cat --skip-incomplete"
    done = lab.cli("compare", "t.csv", "--lower-is-better", "--decimal", "point", *flags.split())
    assert done.stdout.startswith(
        "Read 2 algorithms on 6 cases: Ant, Cat.\nMeasure: Best; lower is better.\n"
    )
    assert "'F7'" in done.stderr
