-- Asks for `count` pages in turn from `first`, and then starts again. With "distinct", no two URLs are the same.
local first, count, distinct, sent

function init(args)
  first, count, distinct, sent = tonumber(args[1]), tonumber(args[2]), args[3] == "distinct", 0
end

function request()
  sent = sent + 1
  return wrk.format("GET", wrk.path .. (distinct and "&n=" .. sent or "") .. "&page=" .. (first + sent % count))
end
