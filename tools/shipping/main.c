// The native program's entry point. It starts the build with the widest vectors that the processor has.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { EXIT_REFUSED = 2 };

typedef int Main(int argc, char **argv);

// Null for a build that `tools/package --vector-bits` left out.
__attribute__((weak)) Main main_128, main_256, main_512;

struct Build {
    const char *vector_bits;
    Main *start;
    int runs_here;
};

// The collector's settings are hexadecimal. .NET takes them with or without 0x, but the native runtime ignores one that
// has it, so DOTNET_GCHeapHardLimit=0x20000000 would set no limit. Here 0x becomes 00.
static void drop_hexadecimal_prefixes(char **variables) {
    static const char collectors[] = "DOTNET_GC";
    for (; *variables != NULL; variables++) {
        char *equals = strchr(*variables, '=');
        const int is_collectors = strncasecmp(*variables, collectors, strlen(collectors)) == 0;
        if (is_collectors && equals != NULL && strncasecmp(equals, "=0x", 3) == 0) {
            equals[2] = '0';
        }
    }
}

int main(int argc, char **argv, char **variables) {
    if (!__builtin_cpu_supports("cmpxchg16b")) {
        fputs("error: This processor lacks CMPXCHG16B, which .NET's runtime needs.\n", stderr);
        return EXIT_REFUSED;
    }

    // These checks include that the operating system saves the wide registers.
    const struct Build widest_first[] = {
        {"512", main_512, __builtin_cpu_supports("x86-64-v4")},
        {"256", main_256, __builtin_cpu_supports("x86-64-v3")},
        {"128", main_128, 1},
    };
    const char *asked = getenv("GRPCFRAMES_VECTOR_BITS");
    const int is_asked = asked != NULL && asked[0] != '\0';

    for (size_t i = 0; i < sizeof widest_first / sizeof widest_first[0]; i++) {
        const struct Build *build = &widest_first[i];
        const int is_wanted = !is_asked || strcmp(asked, build->vector_bits) == 0;
        if (build->start == NULL || !build->runs_here || !is_wanted) {
            continue;
        }

        if (argc == 2 && strcmp(argv[1], "--vector-bits") == 0) {
            puts(build->vector_bits);
            return EXIT_SUCCESS;
        }

        drop_hexadecimal_prefixes(variables);
        return build->start(argc, argv);
    }

    fputs(is_asked ? "error: GRPCFRAMES_VECTOR_BITS must be 128, 256 or 512, and a width that this processor has.\n"
                   : "error: This program was packaged only for wider vectors than this processor has.\n",
          stderr);
    return EXIT_REFUSED;
}
