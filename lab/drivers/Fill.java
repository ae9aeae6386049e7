import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.Map;

/** Puts each line of standard input in the kind of map that the first argument names. */
public class Fill {
    public static void main(String[] arguments) throws IOException {
        Map<String, Integer> table = arguments[0].equals("Hashtable") ? new Hashtable<>() : new HashMap<>();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            table.put(line, 1);
        }
        System.out.println(table.size());
    }
}
