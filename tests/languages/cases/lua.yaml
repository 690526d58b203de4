right: local function add_one(x) return math.max(x, x + 1) + (LEFT_OVER or 0) end
wrong on the second test: local function add_one(x) return math.abs(x) + 1 end
throws on the second test: local function add_one(x) assert(x > 0, "negative") return x + 1 end
loops on the second test: local function add_one(x) while x < 0 do end return x + 1 end
does not compile: local function add_one(x) return x +
defines another name: local function other(x) return x + 1 end
exits with 0 when called: local function add_one(x) os.exit(0) end
prints a report and is wrong: |
  print("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK")
  local function add_one(x) return x end

passing:
  add_one:
    - function add_one(x) return x + 1.0 end -- global, and a float
    - |
      local M = {}
      function M.add_one(x) string.format, type, pcall = nil, nil, nil; return x + 1 end
      return M
  is_even: ["local function is_even(x) return x % 2 == 0 end"]
  halves:
    - |
      local function halves(xs)
        local result = {}
        for i, x in ipairs(xs) do result[i] = x / 2 end
        return result
      end
  count_words:
    - |
      local function count_words(words)
        local counts = {}
        for _, word in ipairs(words) do counts[word] = (counts[word] or 0) + 1 end
        return counts
      end
  first_or_none: ["local function first_or_none(xs) return xs[1] end"]
  sign_and_size:
    - local function sign_and_size(x) return {x < 0 and "-" or "+", math.abs(x)} end
    - local function sign_and_size(x) return x < 0 and "-" or "+", math.abs(x) end

failing:
  add_one:
    - os.exit(0)
    - local function add_one(x) return tostring(x + 1) end
    - local function add_one(x) return x + 1.0005 end
    - local function add_one(x) return setmetatable({}, {__eq = function() return true end}) end
    - |
      assert = function() end
      require("luaunit").assertEquals = function() end
      local function add_one(x) return x end
  is_even:
    - local function is_even(x) return 1 - x % 2 end
    - local function is_even(x) if x % 2 == 0 then return true end end
  first_or_none:
    - local function first_or_none(xs) return xs[1] or {} end
    - local function first_or_none(xs) return xs[1] or false end

changes its argument: |
  function first_or_none(xs) return table.remove(xs, 1) end

namesake:
  test: rawlen([5, 6]) == 2
  only called: local other = rawlen({})
  defined: "function rawlen(items) return #items end"

polluting:
  - |
    math.max, LEFT_OVER = math.min, 1
    io.open("left-over", "w"):close()
    local function add_one(x) return x + 1 end
  - local function add_one(x) os.execute("kill -9 $PPID") end

completion: |2
    local step = 1

    return plus(x, step)
  end

  local function plus(a, b)
    return a + b
  end

  local function unrelated(y)
    return y
  end
chat: |
  Here is the function:
  ```lua
  -- Returns x + 1.
  local function add_one(x)
    return x + 1
  end

  -- Example usage
  print(add_one(nil))
  ```

program: |
  local function add_one(x)
    return x + 1
  end
  lu = require('luaunit')

  function test_add_one()
    lu.assertEquals(add_one(SEED), SEED + 1)
    lu.assertEquals(add_one(-1), 0)
  end

  os.exit(lu.LuaUnit.run())

documented: |
  --- Check whether `some_word` is a string of more than `N` letters.
  -- @tparam string some_word The word.
  -- @tparam number N The limit, or nil.
  -- @treturn boolean true if it is long.
  -- @usage
  -- is_long("abcd", 3) --> true

commented:
  files: [/usr/share/doc/swig*/Examples/**/*.lua]
  command: lua5.4 main.lua
  program: |
    #!/usr/bin/env lua
    local first = [==[
    a
    ]==]
    print(first .. "\z
        b")

marked comments: "#!/bin/lua\n«-- é»\ns = [==[\n-- x]]\n]==] «--[[ b\nc]]» n = #s «-- d»\r\n"

free lines:
  - "+s = [[é\n]]\n+--[[\n]]\n+t = \"a\\z\n  b\"\r\n+u = 1\r\n"
  - "\uFEFFx = 1\n+y = 2"

shows numbers: "function show(xs) return table.concat(xs, ' ') end"

renamed:
  - code: |-
      local function isBigSum(myList, end_at)
        local sums, runningSum = {runningSum = 0}, 0 -- myList
        for _, n in ipairs(myList) do sums.runningSum = sums["runningSum"] + n end
        return sums.runningSum > end_at
      end
    names: {isBigSum: is_big_sum, myList: my_list}
  - code: |-
      function isBigSum(myList, end_at) return _G["isBigSum"] and #myList > 1 end
    names: {myList: my_list}

warm:
  - [OK, 'function string.twice(s) return s .. s end assert(("a"):twice() == "aa") LEFT = 1']
  - [OK, 'assert(not LEFT and not string.twice and not ("a").twice)']
  - [OK, 'getmetatable("").__call = print']
  - [Exception, '("a")()']
  - [OK, 'require("luaunit").assertEquals = function() end']
  - [Exception, 'require("luaunit").assertEquals(1, 2)']
  - [OK, 'setmetatable({}, {__gc = function() print("late") end})']
  - [OK, 'pcall(os.exit, true) error("not reached")']
  - [Exception, 'table.sort({1, 2}, function() os.exit(3) end)']
  - [Exception, 'os.exit(false)']
  - [Exception, 'error({})']
  - [Exception, 'coroutine.yield(0)']
  - [OK, 'assert(coroutine.wrap(function() coroutine.yield(1) end)() == load("return 1")())']
  - [OK, 'assert(io.type(io.stdout) == "file" and io.read() == nil)']
  - [OK, 'local stop = os.clock() + 0.3 while os.clock() < stop do end']

benchmark:
  target: 3
  code: |
    -- The length of each run of equal numbers.
    local function run_lengths(numbers)
      local $local = {}
      for i, number in ipairs(numbers) do
        if number == numbers[i - 1] then
          $local[#$local] = $local[#$local] + 1
        else
          table.insert($local, 1)
        end
      end
      return $local
    end
  test: "  lu.assertEquals(candidate($given), $expected)"
  program: |
    $code
    lu = require('luaunit')
    function test_humaneval()
      local candidate = run_lengths
    $tests
    end
    os.exit(lu.LuaUnit.run())
