import java.nio.file.Path;
import org.afluente.internal.embedded.Broker;

/** A broker for the Python tests, with access control lists. It allows whatever no list mentions. */
class GuardedBroker {
    public static void main(String[] arguments) throws InterruptedException {
        var settings = Broker.singleNode(
                Path.of(arguments[0]), Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("allow.everyone.if.no.acl.found", "true");
        Broker.start(settings);
        System.out.println("ready");
        Thread.currentThread().join();
    }
}
