-- Asks for `count` pages in turn from `first`, and then starts again. No two URLs are the same, in or between runs.
local first, count, run, sent

function init(args)
  first, count, run, sent = tonumber(args[1]), tonumber(args[2]), args[3], 0
end

function request()
  sent = sent + 1
  return wrk.format("GET", wrk.path .. "&n=" .. run .. "-" .. sent .. "&page=" .. (first + sent % count))
end
