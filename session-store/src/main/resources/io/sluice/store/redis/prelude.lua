-- Stands before every script.
--
-- Two rules keep a script whole while its slot moves to another shard. It names every key in KEYS, so that Redis
-- refuses it before it starts unless they are all on one node. And it does not touch a key that it may have emptied:
-- Redis would take that key for one that has moved, and stop the script half way.

-- Runs a write even if Redis is at maxmemory. There, Redis refuses a script's write only if it is the script's first
-- and may take memory. PERSIST is a write that takes none. Any other error is raised by the second attempt.
local function write(command, key, ...)
  local reply = redis.pcall(command, key, ...)
  if type(reply) == 'table' and reply.err then
    redis.call('PERSIST', key)
    return redis.call(command, key, ...)
  end
  return reply
end

-- Runs the commands of a CommandList, which start at ARGV[at], and returns the sum of their replies. Each is its name,
-- the place of its key in KEYS or 0 for none, the number of its other arguments, and those.
local function runCommands(at)
  local sum = 0
  while at <= #ARGV do
    local command, key, last = ARGV[at], KEYS[tonumber(ARGV[at + 1])], at + 2 + ARGV[at + 2]
    if key then
      sum = sum + write(command, key, unpack(ARGV, at + 3, last))
    else
      redis.call(command, unpack(ARGV, at + 3, last))
    end
    at = last + 1
  end
  return sum
end
