/* Reads a design on each line, and answers with its objectives and then its constraints. */
#include <stdio.h>
#include <string.h>

int main(void) {
    const double length = 1000, load = 1000; /* mm, N */
    double width, height;
    char material[32];

    while (scanf("%lf %lf %31s", &width, &height, material) == 3) {
        int steel = strcmp(material, "steel") == 0;
        double modulus = steel ? 210e3 : 70e3;     /* MPa */
        double density = steel ? 7.85e-6 : 2.7e-6; /* kg/mm3 */

        double mass = density * width * height * length;
        double deflection = 4 * load * length * length * length / (modulus * width * height * height * height);
        double stress = 6 * load * length / (width * height * height);

        printf("%.17g %.17g %.17g\n", mass, deflection, stress);
        fflush(stdout); /* manyfront waits for this line before it sends the next */
    }
    return 0;
}
