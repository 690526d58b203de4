# Answers `julia FILE` with a fork of this session. A fork interprets whatever the warm-up has not
# compiled, as compiling takes longer than most programs run.
module CodeferryServer

import Random
const DRIVER = joinpath(@__DIR__, "driver.jl")
include(DRIVER)

# `Test` looks up each frame of each failure several times over, and Julia 1.10 takes 10 ms for a
# frame of its own. That alone would send a program with a few failed tests to a cold process.
const FRAMES = Dict{Ptr{Cvoid}, Vector{StackTraces.StackFrame}}()
const UNCACHED = Base.get_world_counter()
function StackTraces.lookup(address::Ptr{Cvoid})
    copy(get!(() -> Base.invoke_in_world(UNCACHED, StackTraces.lookup, address), FRAMES, address))
end

reply(text) = ccall(:write, Cssize_t, (Cint, Cstring, Csize_t), 4, text, sizeof(text))

"Returns in each fork, with the file to run."
function serve()
    request, status, usage = zeros(UInt8, 4096), Ref{Cint}(), zeros(Clong, 18)
    reply("ready\n")
    while (size = ccall(:read, Cssize_t, (Cint, Ptr{UInt8}, Csize_t), 3, request, 4096)) > 0
        file = String(last(split(String(request[1:size-1]), '\t')))
        child = ccall(:fork, Cint, ())
        child == 0 && return file
        while ccall(:wait4, Cint, (Cint, Ref{Cint}, Cint, Ptr{Clong}), child, status, 0, usage) < 0 end
        signal = status[] & 127
        reply("$(signal == 0 ? status[] >> 8 : -signal) $(usage[5])\n")
    end
    exit()
end

"The compiler writes code through a descriptor that, in a fork, still leads to the server's memory."
function reopen_memory(descriptors)
    own = ccall(:open, Cint, (Cstring, Cint), "/proc/self/mem", Base.Filesystem.JL_O_RDWR)
    for descriptor in descriptors
        ccall(:dup2, Cint, (Cint, Cint), own, descriptor)
    end
end

is_memory(link) = islink(link) && endswith(readlink(link), "/mem")

function run_file(file, home)
    CodeferryDriver.exit_code() do
        file == DRIVER ? CodeferryDriver.drive(home) : Base.include(home, abspath(file))
    end
end

function warm_up()
    cd(mktempdir(cleanup = false)) do
        write("calls.jl", """:f, [Any[1], Any[[1.5, 2.5]], Any[Dict("a" => ["b"])], Any[(1, Set(1))], Any[]]""")
        write("translation.jl", "f(x) = x")
        run_file(DRIVER, Module())
        run_file(joinpath(@__DIR__, "warm-up.jl"), Module())
    end
    flush(stdout), flush(stderr)
end

function main()
    warm_up()
    memory = [parse(Cint, n) for n in readdir("/proc/self/fd") if is_memory("/proc/self/fd/$n")]
    reopen_memory(memory)
    Random.seed!()
    CodeferryDriver.set_compiling(CodeferryDriver.LEAST)
    GC.gc()
    ccall(:malloc_trim, Cint, (Csize_t,), 0) # Or each fork would sort through the freed memory anew.
    file = serve()
    reopen_memory(memory)
    ccall(:sigsetmask, Cint, (Cint,), 0) # They were blocked for a thread that a fork lacks.
    ccall(:close, Cint, (Cint,), 3), ccall(:close, Cint, (Cint,), 4)
    Random.seed!()
    Core.eval(Base, :(PROGRAM_FILE = $file))
    exit(run_file(file, Main))
end

main()

end
