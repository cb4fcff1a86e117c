# Rebuilds every inflow of an export from its CSV tables, with no package.
#
#     afluente generate CASE --out tables --format csv --values
#     julia rebuild.jl tables
#
# docs/other-solvers.md explains the tables.

const TOLERANCE = 1e-9

"A comma between quotes, as in a node's label, is part of its cell."
cells(line) = split(line, '"' in line ? r",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)" : ',')

"A table's rows, as named tuples."
function table(folder, name)
    header, lines... = readlines(joinpath(folder, name * ".csv"))
    Row = NamedTuple{Tuple(Symbol.(split(header, ',')))}
    cell(text) = something(tryparse(Float64, text), String(text))
    return NamedTuple[Row(Any[cell(text) for text in cells(line)]) for line in lines]
end

function grouped(rows, columns...)
    groups = Dict{Vector{Any},typeof(rows)}()
    for row in rows
        push!(get!(() -> empty(rows), groups, Any[row[column] for column in columns]), row)
    end
    return groups
end

indexed(rows, columns...) = Dict(key => only(group) for (key, group) in grouped(rows, columns...))

"The factor ε(η) of multiplicative or calibrated noise. Below a knee it follows its tangent."
function factor(law, m, η)
    if law == "multiplicative"
        τ = m.tau
        return exp(τ * max(η, -4) - τ^2 / 2) * (1 + τ * min(η + 4, 0))
    end
    t = m.t
    q = min(t / 3, 1 / 6)
    return (1 + q * max(η, -5))^(t / q) * (1 + t * min(η + 5, 0) / (1 - 5q)) / m.m
end

"The inflow at noise η, where `p` is the expected one and `m` the stage's row of the model."
function inflow(law, m, p, η)
    if law == "lognormal_3p" && p > 0
        v = log1p((m.sigma_m3s / p)^2)
        return p * exp(sqrt(v) * η - v / 2)
    end
    haskey(m, :sigma_m3s) && return p + m.sigma_m3s * η
    scale = max(p - m.floor_m3s, 0.01 * (m.mean_m3s - m.floor_m3s))
    return p + scale * (factor(law, m, η) - 1)
end

has_noise(m) = any(name -> get(m, name, 0.0) > 0, (:sigma_m3s, :tau, :t))

"One hydro's lags, newest first, and the running means of the period and the quarter that are still open."
struct State
    lags::Vector{Float64}
    period::NTuple{2,Float64}  # weighted sum, weight
    quarter::NTuple{2,Float64}
    quarters::Vector{Float64}
end

"The state after a stage that had this inflow. With monthly stages it only becomes lag 1."
function advance(state, move, x)
    (; lags, quarters) = state
    period = state.period .+ (x, 1) .* move.weight
    quarter = state.quarter .+ (x, 1) .* move.quarter_weight
    if move.closes_quarter == 1
        quarters, quarter = [quarter[1] / quarter[2]; quarters], (0.0, 0.0)
    end
    if move.switches_to_quarters == 1 && !isempty(quarters)
        lags = [get(quarters, lag, lags[lag]) for lag in eachindex(lags)]
    elseif move.closes_period == 1 && period[2] > 0
        lags, period = [period[1] / period[2]; lags][1:end-1], (x, 1) .* move.spillover
    end
    return State(lags, period, quarter, quarters)
end

"Pairs of a rebuilt and an exported inflow."
function rebuild(folder)
    has(name) = isfile(joinpath(folder, name * ".csv"))
    rows(name) = has(name) ? table(folder, name) : NamedTuple[]
    phases = indexed(table(folder, "inflow_phases"), :phase)
    law = phases[["training"]].noise_law
    hydros = indexed(table(folder, "inflow_hydros"), :hydro_id)
    model = indexed(table(folder, law * "_model"), :hydro_id, :stage_id)
    coefficients = grouped(table(folder, law * "_coefficients"), :hydro_id, :stage_id)
    initial_lags = grouped(table(folder, "inflow_initial_lags"), :hydro_id)
    moves = indexed(table(folder, "lag_transitions"), :stage_id)
    pairs = NTuple{2,Float64}[]

    slot(hydro) = hydros[[hydro]].entity_index
    truncates(phase) = phases[[phase]].truncates == 1
    function start(hydro)
        lags = [row.value_m3s for row in get(initial_lags, [hydro], [])]
        return State(lags, (hydros[[hydro]].initial_sum_m3s, hydros[[hydro]].initial_weight), (0.0, 0.0), [])
    end
    function step(state, hydro, stage, η, truncate, exported)
        m = model[[hydro, stage]]
        ψ = [row.coefficient for row in get(coefficients, [hydro, stage], [])]
        p = m.base_m3s + sum(ψ .* state.lags; init=0.0)
        x = has_noise(m) ? max(inflow(law, m, p, η), truncate ? 0.0 : -Inf) : p
        push!(pairs, (x, exported))
        return advance(state, moves[[stage]], x)
    end

    noise = indexed(rows("forward_noise"), :phase, :iteration, :scenario_id, :stage_id, :entity_index)
    for ((phase, iteration, scenario, hydro), pass) in grouped(rows("inflows"), :phase, :iteration, :scenario_id, :hydro_id)
        foldl(pass; init=start(hydro)) do state, row
            η = noise[[phase, iteration, scenario, row.stage_id, slot(hydro)]].value
            step(state, hydro, row.stage_id, η, truncates(phase), row.value_m3s)
        end
    end

    inflows_of(name) = filter(row -> row.class == "inflow", rows(name))
    for ((_, _, hydro), trajectory) in grouped(inflows_of("inverted_noise"), :source, :scenario_id, :entity_id)
        foldl(trajectory; init=start(hydro)) do state, row
            step(state, hydro, row.stage_id, row.noise, false, row.value)
        end
    end

    nodes = grouped(rows("tree_nodes"), :node_id)  # A row for each parent. Nodes with values have one.
    openings = indexed(rows(law == "normal" ? "noise_openings" : law * "_openings"), :stage_id, :opening_index, :entity_index)
    node_noise = indexed(rows("tree_node_noise"), :node_id, :entity_index)
    states = Dict{NTuple{2,Float64},State}()
    for row in inflows_of("tree_node_values")  # Parents come first.
        id, hydro, stage = row.node_id, row.entity_id, row.stage_id
        node = only(nodes[[id]])
        η = get(() -> openings[[stage, node.opening_index, slot(hydro)]], node_noise, [id, slot(hydro)]).value
        state = stage == minimum(first, keys(moves)) ? start(hydro) : states[(node.parent_id, hydro)]
        states[(id, hydro)] = step(state, hydro, stage, η, truncates("training"), row.value)
    end
    return pairs
end

"Prints how the folder's inflows compare, and returns whether they agree."
function check(folder)
    pairs = try
        rebuild(folder)
    catch error
        error isa Union{SystemError,KeyError} || rethrow()
        println(stderr, "$folder lacks a table or a row: $(sprint(showerror, error)). Export every table, with --format csv.")
        return false
    end
    if isempty(pairs)
        println(stderr, "$folder has no inflows. Export them with --values.")
        return false
    end
    # Relative to the inflow, but to at least 1 m³/s: near zero, the rounding of larger terms remains.
    largest = maximum(abs(rebuilt - exported) / max(1, abs(exported)) for (rebuilt, exported) in pairs)
    agrees = largest <= TOLERANCE
    println("$folder: $(length(pairs)) inflows $(agrees ? "agree" : "DO NOT AGREE"); the largest relative difference is $largest")
    return agrees
end

isempty(ARGS) && println(stderr, "Usage: julia rebuild.jl FOLDER...")
exit(!isempty(ARGS) && all(map(check, ARGS)) ? 0 : 1)
