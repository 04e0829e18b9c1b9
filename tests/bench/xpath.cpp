// The benchmark's pugixml peer: prints the number that an XPath expression gives on a file.
#include <cstdio>
#include <pugixml.hpp>

int main(int count, char **arguments) {
  pugi::xml_document document;
  if (count != 3 || !document.load_file(arguments[2])) {
    std::fputs("usage: xpath EXPRESSION FILE.xml\n", stderr);
    return 2;
  }
  std::printf("%.0f\n", pugi::xpath_query(arguments[1]).evaluate_number(document));
}
