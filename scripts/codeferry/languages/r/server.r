# Answers `Rscript FILE` with a fork of this session. A fork interprets its code, as compiling takes
# longer than most programs run.
local(envir = new.env(parent = baseenv()), {
  compiler::enableJIT(0)
  libc <- dyn.load(sub(".* ", "", grep("/libc[.-]", readLines("/proc/self/maps"), value = TRUE)[1]))
  fork <- getNativeSymbolInfo("fork", libc)
  wait <- getNativeSymbolInfo("wait", libc)
  # R's own exit starts a shell to clear its folder. So a fork that is done ends by this signal.
  kill <- tools::pskill
  done <- 14L

  run <- function(file) {
    source <- file(file, "r")
    while (length(parsed <- parse(source, n = 1, keep.source = FALSE))) {
      result <- eval(as.call(list(list, finished = call("withVisible", parsed[[1]]))), globalenv())
      if (!identical(names(result), "finished")) stop("no function to return from")
      shown <- result$finished
      if (shown$visible) evalq(base::print(value), shown, globalenv())
    }
  }

  # Functions are otherwise unpacked at first use, in every fork.
  invisible(eapply(baseenv(), force))
  invisible(eapply(.__S3MethodsTable__., force, all.names = TRUE))
  invisible(list(utils::head(1), utils::tail(1), stats::setNames(1, "a"), stats::median(1)))

  # Deep recursion ends a fork, with a message that sends it to a cold run, whatever it catches.
  options(expressions = 500)
  catch <- tryCatch
  too_deep <- function(error) {
    cat("nested too deeply\n", file = stderr())
    quit(status = 1)
  }
  unlockBinding("tryCatch", baseenv())
  assign("tryCatch", envir = baseenv(), function(expr, ...) {
    catch(catch(expr, stackOverflowError = too_deep), ...)
  })
  invisible(gc())
  # Without this, each fork would sort through the freed memory anew.
  invisible(.C(getNativeSymbolInfo("malloc_trim", libc)))

  requests <- file("/dev/fd/3", "r", raw = TRUE)
  replies <- file("/dev/fd/4", "w", raw = TRUE)
  server <- Sys.getpid()
  reply <- "ready"
  repeat {
    writeLines(reply, replies)
    flush(replies)
    if (!length(request <- readLines(requests, 1))) quit()
    .C(fork)
    if (Sys.getpid() != server) break
    status <- .C(wait, 0L)[[1]]
    signal <- status %% 128
    reply <- as.character(if (signal == done) 0 else if (signal) -signal else status %/% 256)
  }
  close(requests)
  close(replies)
  tempdir(check = TRUE)
  run(sub(".*\t", "", request))
  .Internal(printDeferredWarnings())
  kill(Sys.getpid(), done)
})
