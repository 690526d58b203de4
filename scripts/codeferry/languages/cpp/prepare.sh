cp "$CODEFERRY_LANGUAGE/library.hpp" .
g++ -std=c++17 library.hpp
g++ -std=c++17 -DCODEFERRY_EXTERN= -c -x c++ library.hpp -o library.o
g++ -std=c++17 -include library.hpp -c "$CODEFERRY_LANGUAGE/driver.cpp"
echo -std=c++17 -pipe > flags
# It may be missing, or belong to another g++.
if echo 'int main() {}' | g++ -fuse-ld=gold -x c++ - -o linked; then echo -fuse-ld=gold >> flags; fi
