-- Asks for `count` pages in turn from `first`, and then starts again.
local first, count, sent

function init(args)
  first, count, sent = tonumber(args[1]), tonumber(args[2]), 0
end

function request()
  sent = sent + 1
  return wrk.format("GET", wrk.path .. "&page=" .. (first + sent % count))
end
