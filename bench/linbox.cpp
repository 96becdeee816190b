// LinBox's order basis for a sequence of square matrices: linbox FILE.npy PRIME TERMS SIZE.
// It prints the seconds that PM_Basis took, and the degrees of the generator's rows.

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <vector>

#include <givaro/modular.h>
#include <linbox/algorithms/polynomial-matrix/order-basis.h>
#include <linbox/matrix/polynomial-matrix.h>

int main(int, char **arguments) {
    using Field = Givaro::Modular<double>;
    using Matrix = LinBox::PolynomialMatrix<Field, LinBox::PMType::polfirst>;
    Field field(std::stol(arguments[2]));
    size_t terms = std::stoul(arguments[3]), size = std::stoul(arguments[4]);

    std::vector<uint64_t> numbers(terms * size * size);
    std::ifstream file(arguments[1], std::ios::binary);
    file.seekg(-8 * std::streamoff(numbers.size()), std::ios::end);
    file.read(reinterpret_cast<char *>(numbers.data()), 8 * numbers.size());

    Matrix series(field, 2 * size, size, terms), basis(field, 2 * size, 2 * size, terms + 1);
    for (size_t place = 0; place < numbers.size(); place++)
        series.ref(place / size % size, place % size, terms - 1 - place / (size * size)) = numbers[place];
    for (size_t row = 0; row < size; row++) series.ref(size + row, row, 0) = 1;
    std::vector<size_t> degrees(2 * size, 0);

    auto start = std::chrono::steady_clock::now();
    LinBox::OrderBasis<Field>(field).PM_Basis(basis, series, terms, degrees);
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << "\n";
    for (size_t row = 0; row < size; row++) std::cout << degrees[row] << (row + 1 < size ? "," : "\n");
}
