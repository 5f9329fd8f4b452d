# Fit a chain of grades with msm; print CPU seconds and the log-likelihood.
# Usage: Rscript time_msm_grades.R FILE.csv      (columns part, age, state from 0, and the covariates load and duty)
suppressPackageStartupMessages(library(msm))

looks <- read.csv(commandArgs(trailingOnly = TRUE)[1])
looks$state <- looks$state + 1
steps <- max(looks$state) - 1
allowed <- matrix(0, steps + 1, steps + 1)
allowed[cbind(1:steps, 1:steps + 1)] <- 1

# Each covariate has one coefficient, shared by every step.
spent <- system.time(
  fitted <- msm(state ~ age, subject = part, data = looks, qmatrix = allowed, gen.inits = TRUE,
                covariates = ~ load + duty, constraint = list(load = rep(1, steps), duty = rep(1, steps)),
                control = list(fnscale = nrow(looks), reltol = 1e-10))
)
cat(sprintf("seconds %.3f\n", spent[["user.self"]] + spent[["sys.self"]]))
cat(sprintf("log_likelihood %.6f\n", -fitted$minus2loglik / 2))
