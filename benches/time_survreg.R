# Fit a Weibull regression to interval-censored lives with survreg; print CPU seconds and the log-likelihood.
# Usage: Rscript time_survreg.R FILE.csv      (columns lower, upper, maker, load; an empty upper is still running)
suppressPackageStartupMessages(library(survival))

lives <- read.csv(commandArgs(trailingOnly = TRUE)[1])
lives$lower[lives$lower == 0] <- NA
spent <- system.time(fitted <- survreg(Surv(lower, upper, type = "interval2") ~ maker + load, data = lives))
cat(sprintf("seconds %.3f\n", spent[["user.self"]] + spent[["sys.self"]]))
cat(sprintf("log_likelihood %.6f\n", fitted$loglik[2]))
