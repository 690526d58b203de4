right: "def add_one(x)\n  [x, x + 1].max + ($left_over || 0)\nend"
wrong on the second test: def add_one(x) x.abs + 1 end
throws on the second test: def add_one(x) raise "negative" if x < 0; x + 1 end
loops on the second test: def add_one(x) nil while x < 0; x + 1 end
does not compile: def add_one(x) x +
defines another name: def other(x) x + 1 end
exits with 0 when called: def add_one(x) exit!(0) end
prints a report and is wrong: |
  puts "ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK"
  def add_one(x) x end

passing:
  add_one:
    - def self.add_one(x) x + 1.0 end
    - |
      def encode(x) x end
      def hex(x) 1 end
      def add_one(x) encode(x) + hex(x) end
  is_even: ["def is_even(x) x.even? end"]
  halves: ["def halves(xs) xs.map { |x| x / 2.0 } end"]
  count_words: ["def count_words(words) words.tally end"]
  first_or_none: ["def first_or_none(xs) xs.first end"]
  sign_and_size: ['def sign_and_size(x) return x < 0 ? "-" : "+", x.abs end']

failing:
  add_one:
    - exit 0
    - def add_one(x) (x + 1).to_s end
    - def add_one(x) Class.new { def ==(other) true end }.new end
  is_even: ["def is_even(x) true if x.even? end"]
  halves: ["def halves(xs) xs.map { |x| x / 2 } end"]
  count_words: ["def count_words(words) words.map(&:to_sym).tally end"]

changes its argument: def first_or_none(xs) xs.shift end

namesake:
  test: sprintf('a') == 'a'
  only called: other = sprintf("a")
  defined: def sprintf(a) a end

polluting:
  - "$left_over = 1\ndef add_one(x) x + 1 end"

completion: |2
    step = 1

    plus(x, step)
  end

  def plus(a, b)
    a + b
  end

  def unrelated(y)
    y
  end
chat: |
  Here is the function:
  ```ruby
  # Returns x + 1.
  def add_one(x)
    x + 1
  end

  # Example usage
  puts add_one(nil)
  ```

documented: |
  # Check whether `some_word` is a string of more than `n` letters.
  #
  # @param some_word [String] The word.
  # @param n [Integer] The limit, or nil.
  # @return [Boolean] true if it is long.
  # @example
  #   is_long("abcd", 3) #=> true

commented:
  files: [/usr/lib/ruby/3*/*.rb]
  command: ruby main.rb
  program: |
    text = <<~END
      a
    END
    text << "b"
    puts text
      .strip
    __END__
    data

marked comments: |
  #!/bin/ruby
  «=begin
  a
  =end»
  x = <<~E «# b»
   # x
  E
  y = "#{x}" + ?#

free lines:
  - |-
    +x = <<~E
     a
    E
    +y = %w(
     a
    )
    +z = 1
