package check;

import java.io.FileReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.Properties;

/** This assignment's rules and limits, from tests/assignment.properties. */
final class Settings {
    private static final Properties VALUES = new Properties();

    private Settings() {}

    static void read() throws IOException {
        try (Reader file = new FileReader("tests/assignment.properties", StandardCharsets.UTF_8)) {
            VALUES.load(file);
        }
    }

    static String text(String key) {
        return VALUES.getProperty(key);
    }

    static boolean isOn(String key) {
        return "true".equals(text(key));
    }

    static double number(String key) {
        return Double.parseDouble(text(key));
    }

    static long megabytes(String key) {
        return Long.parseLong(text(key)) << 20;
    }
}
