def count_above(numbers, limit):
    """Count the numbers that are greater than limit.

    >>> count_above([1, 5, 9], 4)
    2
    """
    return len([n for n in numbers if n > limit])


def is_multiple(n, size):
    """Return True if n is a multiple of size, which is positive."""
    return n % size == 0


def mirrored(text):
    """Return the text backwards."""
    return text[::-1]


def squares(numbers):
    """Return the square of each number."""
    return [n * n for n in numbers]


def halved(n):
    """Return half of n."""
    return n / 2
